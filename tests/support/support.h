/* What the C tests share. */
#pragma once

#include "records.h"
#include "stage.h"
#include "summary-figure.h"

#include <math.h>

#define assert_near(got, wanted, tolerance)                                                                        \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    double assert_near_got = (got), assert_near_wanted = (wanted);                                                 \
    if (!(fabs (assert_near_got - assert_near_wanted) <= (tolerance)))                                             \
      g_assertion_message_cmpnum (G_LOG_DOMAIN, __FILE__, __LINE__, G_STRFUNC,                                     \
                                  #got " within " #tolerance " of " #wanted, assert_near_got, "~",                 \
                                  assert_near_wanted, 'f');                                                        \
  }                                                                                                                \
  G_STMT_END

/* Keeps all that comes out of a chain of stages. */
typedef struct {
  Notes *notes;
  GPtrArray *records; /* of SubseaRecord */
  GString *warnings;  /* one on each line */
} Capture;

Capture *capture_new (void);
void capture_free (Capture *capture);

/* Ends @chain, whose stages use the capture's notes, in the capture. Returns @chain. */
Stage *capture_attach (Capture *capture, Stage *chain);

/* The captured records of one kind, which the capture still owns. */
GPtrArray *capture_select (const Capture *capture, SubseaKind kind);

/* Fails unless it is there. */
gconstpointer capture_record (const Capture *capture, guint index);

/* A callback that checks @record, and adds a copy to the GPtrArray @records. */
void keep_copy (SubseaRecord *record, gpointer records);

/* Fails unless @text holds @part. */
void assert_holds (const char *text, const char *part);

/* A file under ../shared, or NULL after marking the test as skipped. */
char *shared_path (const char *relative);

/* A path in a folder of the running test's own, which is removed when the program ends. */
char *scratch_path (const char *name);

/* The same, after writing @text there. */
char *scratch_text (const char *name, const char *text);

/* Fails unless the file can be read. */
char *file_text (const char *path);

/* The JSON in a report's @page, as a browser finds it: up to the first end of a script. */
char *report_json (const char *page);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Capture, capture_free)
