/* The waterfall of a survey's report, on which the bottom line is checked. Its size is bounded. */
#pragma once

#include "bottom-edit.h"
#include "overview.h"

typedef struct _BottomPicture BottomPicture;

BottomPicture *bottom_picture_new (void);
void bottom_picture_free (BottomPicture *picture);

/* Of too many rows, it keeps an even sample. */
void bottom_picture_add (BottomPicture *picture, const EchoRow *row);

/* Adds the member "waterfall", which survey-waterfall.js explains. */
void bottom_picture_report (const BottomPicture *picture, JsonBuilder *data, const Track *track,
                            const Overview *overview);
