/* From ROS's navigation messages to our records. */
#pragma once

#include "ros-bag.h"

/* A copy of @vehicle, for g_free, in which the sensors whose axes it does not give have those of ROS. */
Vehicle *ros_vehicle_new (const Vehicle *vehicle);

/* A simulator's times count from its start. -1 if @time is impossible. */
gint64 ros_time_to_utc (gint64 time, const Vehicle *vehicle);

/* Fills in what the topic's name and type tell. */
void ros_topic_prepare (RosTopic *topic, const RosBag *bag);

/* Offers the readings in a message that was recorded at @time. */
void ros_topic_read (RosTopic *topic, RosBag *bag, gint64 time, Cursor data);
