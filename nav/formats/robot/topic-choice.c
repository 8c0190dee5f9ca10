/* Chooses one of the topics that give a kind of reading. */
#include "topic-choice.h"

#include "record-order.h"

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
  Notes *notes;

  Candidate candidates[MOST_CANDIDATES];
  guint count;
  const Candidate *chosen;
  RecordQueue *waiting; /* each with the index of its candidate as its sensor */

  RecordOrder order;
};

TopicChoice *
topic_choice_new (const char *name, RecordFunc emit, gpointer data, Notes *notes)
{
  TopicChoice *self = g_new (TopicChoice, 1);
  *self = (TopicChoice){ name, notes, .waiting = record_queue_new (), .order = record_order_new (emit, data) };
  return self;
}

void
topic_choice_free (TopicChoice *self)
{
  record_queue_free (self->waiting);
  record_order_clear (&self->order);
  g_free (self);
}

static void
pass_in_order (TopicChoice *self, const SubseaRecord *record)
{
  if (!record_order_push (&self->order, record))
    notes_count (self->notes, "%s: a reading of %s is no later than the one before. Left one of them out.",
                 self->name, self->chosen->topic);
}

static void
choose (TopicChoice *self)
{
  const Candidate *best = self->candidates;
  for (const Candidate *other = best; other < self->candidates + self->count; other++)
    if (other->rank > best->rank || (other->rank == best->rank && other->count > best->count))
      best = other;
  self->chosen = best;

  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));) {
    gboolean is_chosen = record->sensor == best - self->candidates;
    record->sensor = 0;
    if (is_chosen)
      pass_in_order (self, record);
  }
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
  record_order_flush (&self->order);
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
