/* What the C tests share. */
#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>

static void
keep_warning (NoteKind kind, const char *text, gpointer data)
{
  g_string_append_printf (data, "%s\n", text);
}

Capture *
capture_new (void)
{
  Capture *capture = g_new (Capture, 1);
  capture->records = g_ptr_array_new_with_free_func (g_free);
  capture->warnings = g_string_new (NULL);
  capture->notes = notes_new (keep_warning, capture->warnings);
  return capture;
}

void
capture_free (Capture *capture)
{
  notes_free (capture->notes);
  g_ptr_array_unref (capture->records);
  g_string_free (capture->warnings, TRUE);
  g_free (capture);
}

void
keep_copy (SubseaRecord *record, gpointer records)
{
  g_assert_true (record_is_sound (record, record->size));
  g_ptr_array_add (records, g_memdup2 (record, record->size));
}

Stage *
capture_attach (Capture *capture, Stage *chain)
{
  return stage_chain (chain, stage_new_callback (keep_copy, capture->records, capture->notes), NULL);
}

GPtrArray *
capture_select (const Capture *capture, SubseaKind kind)
{
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < capture->records->len; i++) {
    SubseaRecord *record = capture->records->pdata[i];
    if (record->kind == kind)
      g_ptr_array_add (selected, record);
  }
  return selected;
}

gconstpointer
capture_record (const Capture *capture, guint index)
{
  g_assert_no_error (notes_error (capture->notes));
  g_assert_cmpuint (index, <, capture->records->len);
  return capture->records->pdata[index];
}

void
assert_holds (const char *text, const char *part)
{
  if (!text || !strstr (text, part))
    g_error ("Expected \"%s\" in: %s", part, text ? text : "(nothing)");
}

char *
shared_path (const char *relative)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "..", "shared", relative, NULL);
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&path);

  g_test_skip_printf ("needs ../shared/%s", relative);
  return NULL;
}

static char *scratch_folder;

static int
remove_entry (const char *path, const struct stat *status, int type, struct FTW *place)
{
  return remove (path);
}

static void
remove_scratch_folder (void)
{
  nftw (scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

char *
scratch_path (const char *name)
{
  if (!scratch_folder) {
    scratch_folder = g_dir_make_tmp ("subsea-test-XXXXXX", NULL);
    atexit (remove_scratch_folder);
  }

  g_autofree char *folder = g_build_filename (scratch_folder, g_test_get_path (), NULL);
  g_mkdir_with_parents (folder, 0700);
  return g_build_filename (folder, name, NULL);
}

char *
scratch_text (const char *name, const char *text)
{
  char *path = scratch_path (name);
  g_assert_true (g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
  return path;
}

char *
file_text (const char *path)
{
  char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

char *
report_json (const char *page)
{
  const char *mark = "id=\"report-data\">";
  assert_holds (page, mark);

  const char *start = strstr (page, mark) + strlen (mark);
  return g_strndup (start, strstr (start, "</script") - start);
}
