/* What columns are called, their units, and the values that they can hold. */
#include "table-columns.h"

#include "angle.h"
#include "sensor-settings.h"
#include "units.h"

#include <string.h>

#define PSI 6894.757293168

/* The rank of a name with a device before it, as in "gps_latitude", is this much worse. */
#define PREFIX_PENALTY 1000

static const Unit time_units[] = {
  { "s sec secs second seconds unixs unixseconds epochs utcs", 1 },
  { "ms msec millis milliseconds unixms epochms", 1e-3 },
  { "us usec micros microseconds", 1e-6 },
  { "ns nsec nanos nanoseconds", 1e-9 },
  { "utc gmt z unix posix epoch iso iso8601 hhmmss hhmmsss hhmmssss hhmmsssss yyyymmdd", NAN },
  { NULL },
};

static const Unit acceleration_units[] = {
  { "ms2 mss mps2 mpss msec2 mpers2", 1 },
  { "g gs", STANDARD_GRAVITY },
  { "mg", STANDARD_GRAVITY / 1000 },
  { "fts2", FOOT },
  { "cms2", 0.01 },
  { "mms2", 0.001 },
  { NULL },
};

static const Unit rate_units[] = {
  { "rads rads1 radsec radps rps radpers radianss", 1 },
  { "degs degs1 degsec dps degps degpers degreess degreessec", DEGREE },
  { "mrads", 1e-3 },
  { "mdps", DEGREE / 1000 },
  { "degh deghr", DEGREE / 3600 },
  { NULL },
};

static const Unit speed_units[] = {
  { "ms ms1 mps msec mpers", 1 },   { "cms cms1 cmps", 0.01 },
  { "mms mms1 mmps", 0.001 },       { "fts fps", FOOT },
  { "kn kt kts knot knots", KNOT }, { NULL },
};

static const Unit length_units[] = {
  { "m meter meters metre metres msw", 1 }, { "cm", 0.01 }, { "mm", 0.001 }, { "ft foot feet", FOOT },
  { "fathom fathoms", 6 * FOOT },           { "mup", -1 },  { NULL },
};

static const Unit pressure_units[] = {
  { "pa pascal", 1 },         { "hpa mbar millibar", 100 }, { "kpa", 1e3 },
  { "dbar db decibar", 1e4 }, { "bar bara barg", 1e5 },     { "mpa", 1e6 },
  { "psi psia psig", PSI },   { "atm", ATMOSPHERE },        { NULL },
};

static const Unit angle_units[] = {
  { "deg degs degree degrees dd decimaldegrees degn dege degt degtrue", DEGREE },
  { "rad rads radian radians", 1 },
  { "grad grads gradian gradians gon", G_PI / 200 },
  { "cdeg", DEGREE / 100 },
  { "dege7", DEGREE * 1e-7 },
  { "true mag magnetic wgs84", NAN },
  { NULL },
};

static const Unit variance_units[] = { { "m2 m2s2", 1 }, { NULL } };
static const Unit plain_units[] = { { "bool boolean flag 01 10 1", 1 }, { NULL } };

static const Quantity times = { time_units, NAN, "s, ms, us or ns" };
static const Quantity acceleration = { acceleration_units, 1, "m/s^2, g or mg", -900, 900 };
static const Quantity rate = { rate_units, 1, "rad/s or deg/s", -90, 90 };
static const Quantity speed = { speed_units, 1, "m/s, mm/s or kn", -30, 30 };
static const Quantity height = { length_units, 1, "m, cm or ft", -12000, 12000 };
static const Quantity depth = { length_units, 1, "m, cm or ft", -90, 12000 };
static const Quantity tide = { length_units, 1, "m, cm or ft", -90, 90 };
static const Quantity pressure = { pressure_units, NAN, "dbar, bar, mbar, Pa or psi", -1e5, 1.3e8 };
static const Quantity angle = { angle_units, DEGREE, "deg or rad", -4 * G_PI, 4 * G_PI };
static const Quantity latitude = { angle_units, DEGREE, "deg or rad", -G_PI / 2, G_PI / 2 };
static const Quantity longitude = { angle_units, DEGREE, "deg or rad", -2 * G_PI, 2 * G_PI };
static const Quantity spread = { length_units, 1, "m, cm or ft", -1e9, 1e9 };
static const Quantity speed_spread = { speed_units, 1, "m/s or mm/s", -1e9, 1e9 };
static const Quantity variance = { variance_units, 1, "m^2 or m^2/s^2", -1e18, 1e18 };
static const Quantity flag = { plain_units, 1, "none", -1e18, 1e18 };

#define ACCEL_NAMES                                                                                                \
  "a# acc# accel# acceleration# accelerometer# linearacceleration# #acc #accel #acceleration f# "                  \
  "specificforce# arss# accl#"
#define GYRO_NAMES "g# gyro# gyr# gyroscope# angularvelocity# angularrate# angvel# #gyro w# omega# rate# wrss#"
#define VELOCITY_NAMES "v# vel# velocity# dvl# #vel #velocity speed# btv# btvel#"
#define COVARIANCE_NAMES "cov# covariance#"
#define RANGE_NAMES "range# beamrange# beam#range rangebeam# distance# beam#distance"

static const ColumnKind kinds[COLUMN_COUNT] = {
  [COLUMN_TIME] = { "time", &times,
                    "time timestamp datetime unixtime utctime utc t epoch epochtime unix posixtime stamp "
                    "headerstamp ts seconds secs sec elapsed elapsedtime timeofday" },
  [COLUMN_DATE] = { "date", &times, "date utcdate" },
  [COLUMN_ACCEL_X] = { "forward acceleration", &acceleration, ACCEL_NAMES, "x" },
  [COLUMN_ACCEL_Y] = { "sideways acceleration", &acceleration, ACCEL_NAMES, "y" },
  [COLUMN_ACCEL_Z] = { "vertical acceleration", &acceleration, ACCEL_NAMES, "z" },
  [COLUMN_GYRO_X] = { "rate of roll", &rate, GYRO_NAMES, "x" },
  [COLUMN_GYRO_Y] = { "rate of pitch", &rate, GYRO_NAMES, "y" },
  [COLUMN_GYRO_Z] = { "rate of yaw", &rate, GYRO_NAMES, "z" },
  [COLUMN_VELOCITY_X] = { "forward speed", &speed, VELOCITY_NAMES " vforward forwardspeed forwardvelocity", "x" },
  [COLUMN_VELOCITY_Y] = { "sideways speed", &speed, VELOCITY_NAMES " vright vstarboard starboardvelocity", "y" },
  [COLUMN_VELOCITY_Z] = { "vertical speed", &speed, VELOCITY_NAMES " vdown downvelocity", "z" },
  [COLUMN_VELOCITY_SIGMA] = { "the speed's sigma", &speed_spread, "velocitysigma sigmav fom figureofmerit" },
  [COLUMN_COVARIANCE_XX] = { "covariance xx", &variance, COVARIANCE_NAMES, "xx" },
  [COLUMN_COVARIANCE_XY] = { "covariance xy", &variance, COVARIANCE_NAMES, "xy" },
  [COLUMN_COVARIANCE_XZ] = { "covariance xz", &variance, COVARIANCE_NAMES, "xz" },
  [COLUMN_COVARIANCE_YY] = { "covariance yy", &variance, COVARIANCE_NAMES, "yy" },
  [COLUMN_COVARIANCE_YZ] = { "covariance yz", &variance, COVARIANCE_NAMES, "yz" },
  [COLUMN_COVARIANCE_ZZ] = { "covariance zz", &variance, COVARIANCE_NAMES, "zz" },
  [COLUMN_RANGE_1] = { "the range of beam 1", &height, RANGE_NAMES, "1" },
  [COLUMN_RANGE_2] = { "the range of beam 2", &height, RANGE_NAMES, "2" },
  [COLUMN_RANGE_3] = { "the range of beam 3", &height, RANGE_NAMES, "3" },
  [COLUMN_RANGE_4] = { "the range of beam 4", &height, RANGE_NAMES, "4" },
  [COLUMN_ALTITUDE] = { "altitude", &height, "altitude alt" },
  [COLUMN_VALID] = { "validity", &flag, "valid velocityvalid isvalid bottomlock lock locked validity" },
  [COLUMN_DEPTH] = { "depth", &depth, "depth dep vehicledepth" },
  [COLUMN_DEPTH_SIGMA] = { "the depth's sigma", &spread, "sigmadepth depthsigma depthstd" },
  [COLUMN_PRESSURE] = { "pressure", &pressure,
                        "pressure press pres prs fluidpressure waterpressure seapressure gaugepressure pressabs "
                        "pressureabs abspressure absolutepressure" },
  [COLUMN_ROLL] = { "roll", &angle, "roll rollangle phi" },
  [COLUMN_PITCH] = { "pitch", &angle, "pitch pitchangle theta" },
  [COLUMN_HEADING] = { "heading", &angle,
                       "heading trueheading headingtrue hdg yaw yawangle psi compass magneticheading magheading" },
  [COLUMN_HEADING_SIGMA] = { "the heading's sigma", &angle, "sigmaheading headingsigma" },
  [COLUMN_LATITUDE] = { "latitude", &latitude, "latitude lat" },
  [COLUMN_LONGITUDE] = { "longitude", &longitude, "longitude lon long lng" },
  [COLUMN_FIX_SIGMA] = { "the position's sigma", &spread,
                         "sigma horizontalsigma hacc eph horizontalaccuracy accuracy" },
  [COLUMN_FIX_QUALITY] = { "the quality of the fix", &flag, "fixquality quality fix" },
  [COLUMN_SIGMA_NORTH] = { "sigma north", &spread, "sigmanorth northsigma sdn stdnorth" },
  [COLUMN_SIGMA_EAST] = { "sigma east", &spread, "sigmaeast eastsigma sde stdeast" },
  [COLUMN_COVARIANCE_NORTH_EAST] = { "covariance north-east", &variance, "covariancenortheast" },
  [COLUMN_SOUNDING_FORWARD] = { "the distance forward", &height, "forward along alongtrack" },
  [COLUMN_SOUNDING_RIGHT] = { "the distance to starboard", &height, "right starboard across acrosstrack" },
  [COLUMN_SOUNDING_DOWN] = { "the distance down", &height, "down" },
  [COLUMN_BEAM_ANGLE] = { "the beam's angle", &angle, "beamangle acrossangle" },
  [COLUMN_BEAM_RANGE] = { "the beam's range", &height, "slantrange beamrange range" },
  [COLUMN_BEAM_NUMBER] = { "the beam's number", &flag, "beam beamnumber beamno" },
  [COLUMN_TIDE] = { "tide", &tide,
                    "tide tideheight waterlevel sealevel stage level height observed verified prediction "
                    "predicted" },
};

const ColumnKind *
column_kind (Column column)
{
  return &kinds[column];
}

/* Text that is not UTF-8 is taken as Latin-1. A name that is too long becomes one that fits nothing. */
static void
compact (Span text, char *out, gsize size)
{
  gboolean is_utf8 = g_utf8_validate (text.start, span_length (text), NULL);
  gsize length = 0;

  for (const char *c = text.start; c < text.end; c = is_utf8 ? g_utf8_next_char (c) : c + 1) {
    gunichar letter = is_utf8 ? g_utf8_get_char (c) : (guchar) *c;
    if (length + 6 >= size) {
      out[0] = '?';
      break;
    }

    if (letter == U'°' || letter == U'º')
      length += g_strlcpy (out + length, "deg", 4);
    else if (letter == U'µ' || letter == U'μ')
      out[length++] = 'u';
    else if (letter == U'²' || letter == U'¹')
      out[length++] = letter == U'²' ? '2' : '1';
    else if (g_unichar_isalnum (letter))
      length += g_unichar_to_utf8 (g_unichar_tolower (letter), out + length);
  }
  out[length] = '\0';
}

static const char *
find_last (Span text, const char *characters)
{
  for (const char *c = text.end; c > text.start; c--)
    if (c[-1] && strchr (characters, c[-1]))
      return c - 1;
  return NULL;
}

CompactName
column_compact (Span name)
{
  const char *bracket = find_last (name, "([{");
  const char *tail = bracket ? bracket : find_last (name, "_/ ");
  CompactName result = { .has_brackets = bracket != NULL };

  compact (name, result.whole, sizeof result.whole);
  compact ((Span){ name.start, bracket ? bracket : name.end }, result.stem, sizeof result.stem);
  compact ((Span){ tail ? tail : name.end, name.end }, result.tail, sizeof result.tail);
  return result;
}

/* If @text starts with the first word of @words, in which # stands for @axis, returns the rest of @text. */
static const char *
skip_word (const char *text, const char *words, const char *axis)
{
  for (; *words && *words != ' '; words++) {
    gsize length = *words == '#' ? strlen (axis) : 1;
    if (*words == '#' ? strncmp (text, axis, length) != 0 : *text != *words)
      return NULL;
    text += length;
  }
  return text;
}

static const char *
next_word (const char *words)
{
  const char *space = strchr (words, ' ');
  return space ? space + 1 : NULL;
}

gboolean
column_find_unit (Column column, const char *text, double *unit)
{
  for (const Unit *known = kinds[column].quantity->units; known->spellings; known++)
    for (const char *word = known->spellings; word; word = next_word (word)) {
      const char *rest = skip_word (text, word, "");
      if (rest && !*rest) {
        *unit = known->size;
        return TRUE;
      }
    }
  return FALSE;
}

/* Whether @text is a name of @column, alone or followed by a unit. */
static gboolean
match_name (Column column, const char *text, ColumnMatch *match)
{
  const ColumnKind *kind = &kinds[column];
  *match = (ColumnMatch){ .unit = NAN };

  for (const char *word = kind->names; word; word = next_word (word), match->rank++) {
    const char *rest = skip_word (text, word, kind->axis ? kind->axis : "");
    if (rest && (!*rest || column_find_unit (column, rest, &match->unit)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
match_with_device (Column column, const char *text, ColumnMatch *match)
{
  static const char devices[] = "imu dvl gps gnss usbl ahrs ins nav att attitude ctd sensor field";

  if (match_name (column, text, match))
    return TRUE;

  for (const char *word = devices; word; word = next_word (word)) {
    const char *rest = skip_word (text, word, "");
    if (rest && match_name (column, rest, match)) {
      match->rank += PREFIX_PENALTY;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean
column_match_usual (Column column, const CompactName *name, ColumnMatch *match)
{
  /* Rows of numbers are tried as headers too, and may have thousands of cells. */
  if (g_ascii_isdigit (name->whole[0]))
    return FALSE;
  if (match_with_device (column, name->whole, match))
    return TRUE;
  if (!name->has_brackets || !match_with_device (column, name->stem, match))
    return FALSE;

  double unit = NAN;
  match->is_foreign = !column_find_unit (column, name->tail, &unit);
  match->unit = isnan (unit) ? match->unit : unit;
  return TRUE;
}

gboolean
column_match_given (Column column, const CompactName *name, const CompactName *given, ColumnMatch *match)
{
  gboolean is_same = g_str_equal (given->whole, name->whole);
  gboolean adds_unit = !is_same && given->has_brackets;
  if (!is_same && !g_str_equal (given->stem, name->whole) && !g_str_equal (given->stem, name->stem))
    return FALSE;

  const CompactName *source = adds_unit ? given : name;
  ColumnMatch usual;
  *match = (ColumnMatch){ .rank = !is_same, .unit = NAN };
  if (!adds_unit && match_with_device (column, name->whole, &usual))
    match->unit = usual.unit;
  else
    match->is_foreign = !column_find_unit (column, source->tail, &match->unit) && source->has_brackets;
  return TRUE;
}
