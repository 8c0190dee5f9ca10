/* Other units in our own, and constants of nature. */
#pragma once

#include <subsea/record.h>

/* In record time. */
#define MICROSECOND G_GINT64_CONSTANT (1000)
#define MILLISECOND G_GINT64_CONSTANT (1000000)
#define DAY (86400 * SUBSEA_SECOND)

#define FOOT 0.3048              /* m */
#define STANDARD_GRAVITY 9.80665 /* m/s² */
#define EARTH_RATE 7.292115e-5   /* rad/s */

#define USUAL_SOUND_SPEED 1500 /* m/s; what sonars take when they are not told */
#define LEAST_SOUND_SPEED 1300 /* m/s; no water is slower */
