/* Keeps the contacts on the board, each as it was last reported. */
#pragma once

#include "board.h"

#include <subsea/record.h>

/* One thread at a time may use it. */
typedef struct _LiveContacts LiveContacts;

LiveContacts *live_contacts_new (Board *board);
void live_contacts_free (LiveContacts *self);

/* Without SLAM there are only sightings, so they stand in until the first object comes. */
void live_contacts_add (LiveContacts *self, const SubseaLandmark *landmark);
