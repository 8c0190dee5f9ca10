/* The kinds of value that a key of the vehicle file can have. */
#include "vehicle-values.h"

#include "units.h"
#include "utc.h"

#include <string.h>

/* The parts of @text without their spaces and quotes. Empty parts are dropped. */
static GStrv
split (const char *text, const char *separators)
{
  g_auto (GStrv) parts = g_strsplit_set (text, separators, -1);
  g_autoptr (GStrvBuilder) kept = g_strv_builder_new ();

  for (char **part = parts; *part; part++)
    if (*g_strstrip (g_strdelimit (*part, "\"'", ' ')))
      g_strv_builder_add (kept, *part);
  return g_strv_builder_end (kept);
}

/* A list is written with semicolons. Commas or spaces do as well where they give the right count. */
static GStrv
split_list (const char *text, guint count)
{
  static const char *const others[] = { ",", " \t" };

  for (guint i = 0; count > 1 && !strchr (text, ';') && i < G_N_ELEMENTS (others); i++) {
    g_auto (GStrv) parts = split (text, others[i]);
    if (g_strv_length (parts) == count)
      return g_steal_pointer (&parts);
  }
  return split (text, ";");
}

static gboolean
parse_number (const char *text, double *value)
{
  g_autoptr (GString) plain = g_string_new (text);
  g_string_replace (plain, "\u2212", "-", 0);
  g_strdelimit (plain->str, ",", '.');

  char *end;
  *value = g_ascii_strtod (plain->str, &end);
  return end > plain->str && !*end && isfinite (*value) && !strpbrk (text, "xX");
}

static char *
describe_range (const Key *key, const char *text)
{
  char least[G_ASCII_DTOSTR_BUF_SIZE], most[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup_printf ("is %s, but must be between %s and %s. Check its unit.", text,
                          g_ascii_formatd (least, sizeof least, "%g", key->least),
                          g_ascii_formatd (most, sizeof most, "%g", key->most));
}

static char *
describe_count (const Key *key, const char *noun, const char *text)
{
  if (key->count == 1)
    return g_strdup_printf ("needs one %s, not \"%s\".", noun, text);
  return g_strdup_printf ("needs %u %ss with semicolons between them, not \"%s\".", key->count, noun, text);
}

char *
read_numbers (const Key *key, const char *text, gpointer member)
{
  g_auto (GStrv) parts = split_list (text, key->count);
  if (g_strv_length (parts) != key->count)
    return describe_count (key, "number", text);

  for (guint i = 0; i < key->count; i++) {
    double value;
    if (!parse_number (parts[i], &value))
      return g_strdup_printf ("has \"%s\", which is not a number. Write it without a unit.", parts[i]);
    if (value < key->least || value > key->most)
      return describe_range (key, parts[i]);
    ((double *) member)[i] = value * key->unit;
  }
  return NULL;
}

char *
read_rotation (const Key *key, const char *text, gpointer member)
{
  double angles[3] = { 0 };
  char *problem = read_numbers (key, text, angles);
  *(Quat *) member = quat_from_euler ((Euler){ angles[0], angles[1], angles[2] });
  return problem;
}

char *
read_time (const Key *key, const char *text, gpointer member)
{
  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) date = g_date_time_new_from_iso8601 (text, utc);
  double seconds = -1;
  gint64 end = 0;
  utc_from_calendar (UTC_END_YEAR - 1, 12, 31, 0, 0, 0, &end);

  if (date)
    seconds = g_date_time_to_unix (date) + g_date_time_get_microsecond (date) * 1e-6;
  if ((!date && !parse_number (text, &seconds)) || seconds < 0 || seconds > utc_to_seconds (end))
    return g_strdup_printf ("needs Unix seconds or a time such as 2024-06-16T10:00:00Z, not \"%s\".", text);

  /* A double holds such a time to the microsecond, and no better. */
  *(gint64 *) member = llround (seconds * 1e6) * MICROSECOND;
  return NULL;
}

char *
read_names (const Key *key, const char *text, gpointer member)
{
  g_auto (GStrv) parts = split_list (text, key->count);
  if (g_strv_length (parts) != key->count)
    return describe_count (key, "name", text);

  ColumnName *names = member;
  for (guint i = 0; i < key->count; i++)
    if (g_strlcpy (names[i].text, parts[i], sizeof names[i].text) >= sizeof names[i].text)
      return g_strdup_printf ("has a name longer than the limit of %zu bytes.", sizeof names[i].text - 1);
  return NULL;
}

/* As in Axes, or 0. */
static int
parse_direction (const char *word)
{
  static const struct {
    const char *word;
    int direction;
  } words[] = {
    { "forward", 1 }, { "f", 1 },         { "back", -1 }, { "aft", -1 },  { "b", -1 },
    { "right", 2 },   { "starboard", 2 }, { "r", 2 },     { "left", -2 }, { "port", -2 },
    { "l", -2 },      { "down", 3 },      { "d", 3 },     { "up", -3 },   { "u", -3 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (word, words[i].word) == 0)
      return words[i].direction;
  return 0;
}

char *
read_axes (const Key *key, const char *text, gpointer member)
{
  Axes *axes = member;
  axes->yaw_from_east = g_ascii_strcasecmp (text, "enu") == 0;
  const char *spelt = axes->yaw_from_east || g_ascii_strcasecmp (text, "nwu") == 0 ? "flu"
                      : g_ascii_strcasecmp (text, "ned") == 0                      ? "frd"
                                                                                   : text;
  g_auto (GStrv) words = split (spelt, ";,- \t");
  gboolean is_initials = strlen (spelt) == 3;

  const guint all_three = 1 << 1 | 1 << 2 | 1 << 3;
  guint covered = 0;
  for (guint i = 0; i < 3 && (is_initials || g_strv_length (words) == 3); i++) {
    axes->direction[i] = parse_direction (is_initials ? (char[]){ spelt[i], '\0' } : words[i]);
    covered |= 1U << ABS (axes->direction[i]);
  }

  /* A minus sign joins words, as in forward-left-up. Before one it would be meant as a flip, and be lost. */
  gboolean has_sign = spelt[0] == '-' || strstr (spelt, ";-") || strstr (spelt, ",-") || strstr (spelt, " -");
  if (covered != all_three || has_sign)
    return g_strdup_printf ("needs ned, enu, or where x, y and z point, as in forward;left;up, not \"%s\".", text);
  return NULL;
}

char *
read_angle_axes (const Key *key, const char *text, gpointer member)
{
  const Axes *axes = member;
  char *problem = read_axes (key, text, member);

  if (!problem && (ABS (axes->direction[0]) != 1 || ABS (axes->direction[1]) != 2))
    return g_strdup ("can only flip the axes. Give a sensor that is turned on its mount a rotation-deg.");
  return problem;
}

char *
read_date_order (const Key *key, const char *text, gpointer member)
{
  if (g_ascii_strcasecmp (text, "day-first") == 0)
    *(DateOrder *) member = DATE_ORDER_DAY_FIRST;
  else if (g_ascii_strcasecmp (text, "month-first") == 0)
    *(DateOrder *) member = DATE_ORDER_MONTH_FIRST;
  else
    return g_strdup_printf ("needs day-first or month-first, not \"%s\".", text);
  return NULL;
}
