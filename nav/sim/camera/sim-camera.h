/* The truth of the camera payload. */
#pragma once

#include "sim-pen.h"

/* Whether @point of the net lies in any frame of @survey. */
gboolean sim_camera_saw (const SimSurvey *survey, Vec3 point);
