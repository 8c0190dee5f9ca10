/* Chooses one of the topics that give a kind of reading, and lets its readings through with times that rise.
 *
 * Readings wait until the topics have had a few seconds to show themselves. The one of the highest rank is then
 * taken, and of equals the busiest. It stays the choice, since two sensors have different mounts and biases.
 */
#pragma once

#include "stage.h"

typedef struct _TopicChoice TopicChoice;

/* @name, of the file, must outlive it. */
TopicChoice *topic_choice_new (const char *name, RecordFunc emit, gpointer data, Notes *notes);
void topic_choice_free (TopicChoice *self);

/* @topic must outlive it. */
void topic_choice_offer (TopicChoice *self, const char *topic, int rank, const SubseaRecord *record);

/* Lets out what waits. Returns the topic that was taken, or NULL if nothing was offered. */
const char *topic_choice_finish (TopicChoice *self);

/* The topics that were not taken, with commas between, or NULL if there are none. */
char *topic_choice_list_others (const TopicChoice *self);
