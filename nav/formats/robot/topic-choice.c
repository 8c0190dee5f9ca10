/* Chooses one of the topics that give a kind of reading. */
#include "topic-choice.h"

#include "records.h"
#include "text.h"

#define TRIAL_TIME (5 * SUBSEA_SECOND) /* in which even an acoustic fix comes */
#define MOST_WAITING 50000             /* records, in case the clock stands still */
#define MOST_CANDIDATES 32

typedef struct {
  const char *topic;
  int rank;
  guint64 count;
} Candidate;

struct _TopicChoice {
  const char *name;
  RecordFunc emit;
  gpointer data;
  Notes *notes;

  Candidate candidates[MOST_CANDIDATES];
  guint count;
  const Candidate *chosen;
  RecordQueue *waiting; /* each with the index of its candidate as its sensor */

  RecordSlot held; /* until the next reading has shown that its time is not a stray one */
  gint64 last_time;
};

TopicChoice *
topic_choice_new (const char *name, RecordFunc emit, gpointer data, Notes *notes)
{
  TopicChoice *self = g_new (TopicChoice, 1);
  *self = (TopicChoice){ name, emit, data, notes, .waiting = record_queue_new (), .last_time = G_MININT64 };
  return self;
}

void
topic_choice_free (TopicChoice *self)
{
  record_queue_free (self->waiting);
  record_slot_clear (&self->held);
  g_free (self);
}

static void
release_held (TopicChoice *self)
{
  if (!self->held.record)
    return;

  self->last_time = self->held.record->time;
  self->held.record->sensor = 0;
  self->emit (self->held.record, self->data);
}

static void
pass_in_order (TopicChoice *self, const SubseaRecord *record)
{
  gint64 held_time = self->held.record ? self->held.record->time : G_MININT64;

  if (record->time > held_time)
    release_held (self);
  else
    notes_count (self->notes, "%s: a reading of %s is no later than the one before. Left one of them out.",
                 self->name, self->chosen->topic);
  if (record->time > self->last_time && record->time != held_time)
    record_slot_copy (&self->held, record);
}

static void
choose (TopicChoice *self)
{
  const Candidate *best = self->candidates;
  for (const Candidate *other = best; other < self->candidates + self->count; other++)
    if (other->rank > best->rank || (other->rank == best->rank && other->count > best->count))
      best = other;
  self->chosen = best;

  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    if (record->sensor == best - self->candidates)
      pass_in_order (self, record);
}

/* NULL if there is no room for another. */
static Candidate *
find_candidate (TopicChoice *self, const char *topic, int rank)
{
  for (guint i = 0; i < self->count; i++)
    if (g_str_equal (self->candidates[i].topic, topic))
      return &self->candidates[i];
  if (self->count == MOST_CANDIDATES)
    return NULL;

  self->candidates[self->count] = (Candidate){ topic, rank };
  return &self->candidates[self->count++];
}

void
topic_choice_offer (TopicChoice *self, const char *topic, int rank, const SubseaRecord *record)
{
  Candidate *candidate = find_candidate (self, topic, rank);
  if (!candidate)
    return;

  candidate->count++;
  if (candidate == self->chosen)
    pass_in_order (self, record);
  if (self->chosen)
    return;

  record_queue_push (self->waiting, record)->sensor = candidate - self->candidates;
  if (record->time - record_queue_peek (self->waiting, 0)->time > TRIAL_TIME ||
      record_queue_length (self->waiting) > MOST_WAITING)
    choose (self);
}

const char *
topic_choice_finish (TopicChoice *self)
{
  if (self->count == 0)
    return NULL;

  if (!self->chosen)
    choose (self);
  release_held (self);
  return self->chosen->topic;
}

char *
topic_choice_list_others (const TopicChoice *self)
{
  GString *list = g_string_new (NULL);

  for (const Candidate *other = self->candidates; other < self->candidates + self->count; other++)
    if (other != self->chosen)
      g_string_append_printf (list, "%s%s", list->len ? ", " : "", other->topic);
  return g_string_free (list, list->len == 0);
}
