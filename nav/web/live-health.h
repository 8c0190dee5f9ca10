/* Keeps the latest health of each sensor's link on the board. */
#pragma once

#include "board.h"

#include <subsea/record.h>

/* One thread at a time may use it. */
typedef struct _LiveHealth LiveHealth;

LiveHealth *live_health_new (Board *board);
void live_health_free (LiveHealth *self);

/* A report may come by several ways, so one that is older than the last is ignored. */
void live_health_add (LiveHealth *self, const SubseaHealth *health);
