/* The record in memory and in its file. */
#include "run-record.h"

#include "location.h"
#include "section-file.h"

#include <string.h>

#define CHECKSUM_LENGTH 64

static const SectionFormat format = { "subsea-record", 1,
                                      "Name the " RUN_RECORD_NAME " in a survey's folder of results." };

static int
compare_names (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

Checksums *
checksums_new (void)
{
  return g_tree_new_full (compare_names, NULL, g_free, g_free);
}

static void
free_input (gpointer data)
{
  RunInput *input = data;
  g_free (input->flag);
  g_free (input->path);
  g_tree_unref (input->files);
  g_free (input);
}

static char *
make_absolute (const char *location)
{
  g_autofree char *path = location_to_path (location, NULL);
  return path ? g_canonicalize_filename (path, NULL) : g_strdup (location);
}

RunInput *
run_record_add_input (RunRecord *record, const char *flag, const char *path)
{
  RunInput *input = g_new (RunInput, 1);
  *input = (RunInput){ g_strdup (flag), make_absolute (path), checksums_new () };
  g_ptr_array_add (record->inputs, input);
  return input;
}

static void
add_word (RunRecord *record, const char *word)
{
  g_auto (GStrv) parts = g_strsplit (word, ":", 2);
  const char *rest = parts[0] ? parts[1] : NULL;
  if (!rest)
    return;

  g_auto (GStrv) sides = g_strsplit (rest, "=", 2);
  if (g_str_equal (parts[0], "command") && !record->command)
    record->command = g_strdup (rest);
  else if (g_str_equal (parts[0], "input"))
    run_record_add_input (record, NULL, rest);
  else if (g_str_equal (parts[0], "file") && g_strv_length (sides) == 2)
    run_record_add_input (record, sides[0], sides[1]);
  else
    g_ptr_array_add (g_str_equal (parts[0], "set") ? record->settings : record->defaults, g_strdup (rest));
}

static RunRecord *
new_empty (void)
{
  RunRecord *record = g_new0 (RunRecord, 1);
  record->settings = g_ptr_array_new_with_free_func (g_free);
  record->defaults = g_ptr_array_new_with_free_func (g_free);
  record->inputs = g_ptr_array_new_with_free_func (free_input);
  record->outputs = checksums_new ();
  return record;
}

RunRecord *
run_record_new (const char *const *invocation, const char *folder)
{
  RunRecord *record = new_empty ();
  record->version = g_strdup (SUBSEA_VERSION);
  record->folder = make_absolute (folder);
  for (; invocation && *invocation; invocation++)
    add_word (record, *invocation);
  return record;
}

void
run_record_free (RunRecord *record)
{
  g_free (record->version);
  g_free (record->command);
  g_free (record->folder);
  g_ptr_array_unref (record->settings);
  g_ptr_array_unref (record->defaults);
  g_ptr_array_unref (record->inputs);
  g_tree_unref (record->outputs);
  g_free (record);
}

/* Reading. */

static char *
replace (char **text, const char *value)
{
  g_free (*text);
  *text = g_strdup (value);
  return NULL;
}

static char *
read_checksum (Checksums *files, const char *value)
{
  if (strspn (value, G_CSET_DIGITS "abcdefABCDEF") != CHECKSUM_LENGTH || value[CHECKSUM_LENGTH] != ' ')
    return g_strdup ("it must be a SHA-256 of 64 digits, a space, and the name of a file.");

  g_tree_insert (files, g_strdup (value + CHECKSUM_LENGTH + 1), g_ascii_strdown (value, CHECKSUM_LENGTH));
  return NULL;
}

static char *
read_run (RunRecord *record, const SectionLine *line)
{
  static const char *const keys[] = { "version", "command", "folder", NULL };
  char **texts[] = { &record->version, &record->command, &record->folder };

  for (gsize i = 0; keys[i]; i++)
    if (g_str_equal (line->key, keys[i]))
      return replace (texts[i], line->value);
  return section_line_refuse_key (line, keys);
}

static char *
read_input (RunInput *input, const SectionLine *line)
{
  if (g_str_equal (line->key, "flag"))
    return replace (&input->flag, line->value);
  if (g_str_equal (line->key, "path"))
    return replace (&input->path, line->value);
  if (g_str_equal (line->key, "sha256"))
    return read_checksum (input->files, line->value);
  return section_line_refuse_key (line, (const char *[]){ "flag", "path", "sha256", NULL });
}

static char *
read_line (const SectionLine *line, gpointer data)
{
  static const char *const sections[] = { "run", "settings", "defaults", "input", "outputs", NULL };
  RunRecord *record = data;

  if (!g_strv_contains (sections, line->section))
    return g_strdup_printf ("a record has no section [%.40s].", line->section);
  if (!line->key && g_str_equal (line->section, "input"))
    replace (&run_record_add_input (record, NULL, "/")->path, "");
  if (!line->key)
    return NULL;

  if (g_str_equal (line->section, "run"))
    return read_run (record, line);
  if (g_str_equal (line->section, "input"))
    return read_input (record->inputs->pdata[record->inputs->len - 1], line);
  if (g_str_equal (line->section, "outputs"))
    return read_checksum (record->outputs, line->value);

  g_ptr_array_add (g_str_equal (line->section, "settings") ? record->settings : record->defaults,
                   g_str_equal (line->key, "switch") ? g_strdup (line->value)
                                                     : g_strjoin ("=", line->key, line->value, NULL));
  return NULL;
}

RunRecord *
run_record_read (const char *location, GError **error)
{
  g_autoptr (RunRecord) record = new_empty ();
  return section_file_read (location, &format, read_line, record, error) ? g_steal_pointer (&record) : NULL;
}

/* Writing. */

static void
spell_settings (GString *text, const char *heading, const GPtrArray *settings)
{
  g_string_append (text, heading);
  for (guint i = 0; i < settings->len; i++) {
    g_auto (GStrv) sides = g_strsplit (settings->pdata[i], "=", 2);
    if (g_strv_length (sides) == 2)
      section_file_add (text, sides[0], sides[1]);
    else
      section_file_add (text, "switch", sides[0]);
  }
}

static gboolean
spell_checksum (gpointer name, gpointer checksum, gpointer text)
{
  g_autofree char *value = g_strjoin (" ", checksum, name, NULL);
  section_file_add (text, "sha256", value);
  return FALSE;
}

gboolean
run_record_write (const RunRecord *record, const char *path, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  section_file_begin (text, &format);
  g_string_append (text, "# To repeat this run: subsea repeat " RUN_RECORD_NAME " -o FOLDER\n\n[run]\n");
  section_file_add (text, "version", record->version);
  section_file_add (text, "command", record->command);
  section_file_add (text, "folder", record->folder);
  spell_settings (text, "\n[settings]\n", record->settings);
  spell_settings (text, "\n# This version's values for the flags that were not given.\n[defaults]\n",
                  record->defaults);

  for (guint i = 0; i < record->inputs->len; i++) {
    const RunInput *input = record->inputs->pdata[i];
    g_string_append (text, "\n[input]\n");
    section_file_add (text, "flag", input->flag);
    section_file_add (text, "path", input->path);
    g_tree_foreach (input->files, spell_checksum, text);
  }

  g_string_append (text, "\n[outputs]\n");
  g_tree_foreach (record->outputs, spell_checksum, text);
  return section_file_save (text, path, error);
}
