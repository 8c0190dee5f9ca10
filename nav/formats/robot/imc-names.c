/* The names of IMC's messages. */
#include "imc-names.h"

#include "imc-frame.h"
#include "input-file.h"

#define DEFINITIONS_LIMIT (4 << 20) /* bytes; ten times the size of today's */

static const struct {
  ImcType type;
  const char *name;
} known[] = {
  { IMC_LOGGING_CONTROL, "LoggingControl" },
  { IMC_GPS_FIX, "GpsFix" },
  { IMC_EULER_ANGLES, "EulerAngles" },
  { IMC_ANGULAR_VELOCITY, "AngularVelocity" },
  { IMC_ACCELERATION, "Acceleration" },
  { IMC_GROUND_VELOCITY, "GroundVelocity" },
  { IMC_DEPTH, "Depth" },
  { IMC_SONAR_DATA, "SonarData" },
  { IMC_ESTIMATED_STATE, "EstimatedState" },
  { IMC_NAVIGATION_UNCERTAINTY, "NavigationUncertainty" },
};

static void
start_element (GMarkupParseContext *context, const char *element, const char **attributes, const char **values,
               gpointer names, GError **error)
{
  const char *name = NULL;
  guint64 type = 0;

  for (guint i = 0; g_str_equal (element, "message") && attributes[i]; i++) {
    if (g_str_equal (attributes[i], "abbrev"))
      name = values[i];
    else if (g_str_equal (attributes[i], "id"))
      g_ascii_string_to_unsigned (values[i], 10, 1, G_MAXUINT16, &type, NULL);
  }
  if (name && type)
    g_hash_table_insert (names, GUINT_TO_POINTER (type), g_strdup (name));
}

/* The names are only for show, so a file that is damaged gives those before the damage. */
static void
add_definitions (GHashTable *names, const char *folder, const char *file_name)
{
  static const GMarkupParser handlers = { .start_element = start_element };
  g_autofree char *path = g_build_filename (folder, file_name, NULL);
  g_autoptr (InputFile) file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? input_file_new (path, NULL) : NULL;
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&handlers, 0, names, NULL);

  for (gssize size = file ? file->head_size : 0, done = 0; size > 0 && done < DEFINITIONS_LIMIT; done += size) {
    if (!g_markup_parse_context_parse (context, (const char *) file->head, size, NULL))
      return;
    size = input_file_read (file, file->head, sizeof file->head, NULL);
  }
}

GHashTable *
imc_names_new (const char *path)
{
  GHashTable *names = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  if (path) {
    g_autofree char *folder = g_path_get_dirname (path);
    add_definitions (names, folder, "IMC.xml");
    add_definitions (names, folder, "IMC.xml.gz");
  }
  for (guint i = 0; i < G_N_ELEMENTS (known); i++)
    g_hash_table_insert (names, GUINT_TO_POINTER (known[i].type), g_strdup (known[i].name));
  return names;
}
