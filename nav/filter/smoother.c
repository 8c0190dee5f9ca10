/* The modified Bryson-Frazier smoother (Bierman). It gives the same result as Rauch, Tung and Striebel's, but
 * inverts no covariance, so states that are known exactly do it no harm. */
#include "smoother.h"

#include "records.h"
#include "spool.h"

typedef enum {
  ENTRY_STRIDE,
  ENTRY_TRANSITION,
  ENTRY_UPDATE,
  ENTRY_ESTIMATE,
} EntryKind;

typedef struct {
  EntryKind kind;
  MotionModel model;
  Stride stride;
} StrideEntry;

/* It is cut short after the entries that are in use. */
typedef struct {
  EntryKind kind;
  Transition transition;
} TransitionNote;

typedef struct {
  EntryKind kind;
  ErrorVector jacobian, gain;
  double residual, variance;
} UpdateEntry;

typedef struct {
  guint64 record_number;
  Estimate estimate;
} Revision;

typedef struct {
  EntryKind kind;
  Revision revision;
  ErrorVector spread[ESTIMATE_SIZE];
} EstimateEntry;

/* What all later measurements say about the error at one instant. With P the filter's covariance then, the error is
 * P pull, and its covariance is P - P stiffness P. */
typedef struct {
  ErrorVector pull;
  ErrorMatrix stiffness;
} Hindsight;

typedef struct {
  Stage stage;
  Spool *journal, *records;
  guint64 record_count;
} Smoother;

void
smoother_note_stride (Stage *smoother, const MotionModel *model, const Stride *stride)
{
  StrideEntry entry = { ENTRY_STRIDE, *model, *stride };
  spool_append (((Smoother *) smoother)->journal, &entry, sizeof entry);
}

void
smoother_note_transition (Stage *smoother, const Transition *transition)
{
  TransitionNote note = { ENTRY_TRANSITION, *transition };
  spool_append (((Smoother *) smoother)->journal, &note,
                offsetof (TransitionNote, transition.entries) + transition->count * sizeof (TransitionEntry));
}

void
smoother_note_update (Stage *smoother, const ErrorVector *jacobian, const ErrorVector *gain, double residual,
                      double variance)
{
  UpdateEntry entry = { ENTRY_UPDATE, *jacobian, *gain, residual, variance };
  spool_append (((Smoother *) smoother)->journal, &entry, sizeof entry);
}

void
smoother_note_estimate (Stage *smoother, const Estimate *estimate, const ErrorVector spread[ESTIMATE_SIZE])
{
  Smoother *self = (Smoother *) smoother;
  EstimateEntry entry = { ENTRY_ESTIMATE, { self->record_count, *estimate } };

  memcpy (entry.spread, spread, sizeof entry.spread);
  spool_append (self->journal, &entry, sizeof entry);
}

static void
undo_transition (Hindsight *hindsight, Transition *transition)
{
  transition_transpose (transition);
  hindsight->pull = transition_apply (transition, &hindsight->pull);
  transition_carry (transition, &hindsight->stiffness);
}

static void
undo_stride (Hindsight *hindsight, const StrideEntry *entry)
{
  Transition transition;

  motion_transition (&entry->model, &entry->stride, &transition);
  undo_transition (hindsight, &transition);
}

static void
undo_update (Hindsight *hindsight, const UpdateEntry *entry)
{
  double surprise = entry->residual / entry->variance - error_vector_dot (&entry->gain, &hindsight->pull);
  error_vector_add (&hindsight->pull, surprise, &entry->jacobian);

  ErrorVector along_gain = error_matrix_apply (&hindsight->stiffness, &entry->gain);
  error_matrix_joseph (&hindsight->stiffness, &entry->jacobian, &along_gain,
                       error_vector_dot (&entry->gain, &along_gain) + 1 / entry->variance);
}

static Revision
revise (const Hindsight *hindsight, const EstimateEntry *entry)
{
  const ErrorVector *spread = entry->spread;
  Revision revision = entry->revision;
  Estimate *estimate = &revision.estimate;

  ErrorVector error;
  for (guint i = 0; i < ESTIMATE_SIZE; i++)
    error.at[i] = error_vector_dot (&spread[i], &hindsight->pull);

  Quat turn = quat_exp (error_vector_part (&error, ERROR_ATTITUDE));
  estimate->place = geo_move (estimate->place, vec2 (error.at[ERROR_POSITION], error.at[ERROR_POSITION + 1]));
  estimate->depth += error.at[ERROR_DOWN];
  estimate->world_from_body = quat_multiply (turn, estimate->world_from_body);
  estimate->velocity =
      quat_rotate (turn, vec3_add (estimate->velocity, error_vector_part (&error, ERROR_VELOCITY)));

  ErrorVector north = error_matrix_apply (&hindsight->stiffness, &spread[ERROR_POSITION]);
  ErrorVector east = error_matrix_apply (&hindsight->stiffness, &spread[ERROR_POSITION + 1]);
  ErrorVector heading = error_matrix_apply (&hindsight->stiffness, &spread[ERROR_HEADING]);
  estimate->north_variance -= error_vector_dot (&north, &spread[ERROR_POSITION]);
  estimate->east_variance -= error_vector_dot (&east, &spread[ERROR_POSITION + 1]);
  estimate->north_east_covariance -= error_vector_dot (&east, &spread[ERROR_POSITION]);
  estimate->heading_variance -= error_vector_dot (&heading, &spread[ERROR_HEADING]);
  return revision;
}

static void
walk_backward (Spool *journal, Spool *revisions)
{
  Hindsight hindsight = { 0 };

  for (gpointer entry; (entry = spool_take_last (journal));) {
    EntryKind kind = *(const EntryKind *) entry;

    if (kind == ENTRY_STRIDE) {
      undo_stride (&hindsight, entry);
    } else if (kind == ENTRY_TRANSITION) {
      undo_transition (&hindsight, &((TransitionNote *) entry)->transition);
    } else if (kind == ENTRY_UPDATE) {
      undo_update (&hindsight, entry);
    } else {
      Revision revision = revise (&hindsight, entry);
      spool_append (revisions, &revision, sizeof revision);
    }
  }
}

static void
apply_estimate (SubseaRecord *record, const Estimate *estimate)
{
  SubseaPosed *ping = record_as_posed (record);
  SubseaTrackPoint *point = (SubseaTrackPoint *) record;
  SubseaPose *pose = ping ? &ping->pose : &point->pose;

  *pose = estimate_to_pose (estimate, pose->flags | SUBSEA_POSE_SMOOTHED);
  if (!ping)
    vec3_store (estimate->velocity, point->velocity);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Smoother *self = (Smoother *) stage;

  spool_append (self->records, record, record->size);
  self->record_count++;
}

static void
finish (Stage *stage)
{
  Smoother *self = (Smoother *) stage;
  g_autoptr (Spool) revisions = spool_new (stage->notes);

  walk_backward (self->journal, revisions);
  g_clear_pointer (&self->journal, spool_free);

  const Revision *revision = spool_take_last (revisions);
  SubseaRecord *record;
  for (guint64 number = 0; (record = spool_take_first (self->records)); number++) {
    if (revision && revision->record_number == number) {
      apply_estimate (record, &revision->estimate);
      revision = spool_take_last (revisions);
    }
    stage_emit (stage, record);
  }
}

static void
clear (Stage *stage)
{
  Smoother *self = (Smoother *) stage;

  g_clear_pointer (&self->journal, spool_free);
  spool_free (self->records);
}

Stage *
smoother_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Smoother *self = stage_new (&klass, sizeof *self, notes);

  self->journal = spool_new (notes);
  self->records = spool_new (notes);
  return &self->stage;
}
