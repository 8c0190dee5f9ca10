/* sim-src: a simulated survey with known truth. */
#include "camera-properties.h"
#include "element.h"
#include "location.h"
#include "multibeam-properties.h"
#include "scanning-properties.h"
#include "sim-source.h"
#include "sim-truth.h"
#include "sim-vehicle.h"

typedef struct {
  SimOptions sim;
  char *truth;
} Options;

#define AT(member) offsetof (Options, sim.member)

static const Property properties[] = {
  { "truth", PROPERTY_LOCATION, offsetof (Options, truth),
    "A folder for the true track, altitudes and objects, and the matching vehicle file" },
  { "payload", PROPERTY_CHOICE, AT (payload), "The sensor that the survey is made for",
    .choices = "sidescan|multibeam|scanning|camera" },
  { "seed", PROPERTY_COUNT, AT (seed), "Chooses the seabed and all errors", 0, G_MAXUINT },
  { "latitude", PROPERTY_DEGREES, AT (start.latitude), "Of the start, unless the vehicle file has one", -90, 90 },
  { "longitude", PROPERTY_DEGREES, AT (start.longitude), "Of the start, unless the vehicle file has one", -180,
    180 },

  { "lines", PROPERTY_COUNT, AT (lines), "The number of parallel lines; with 0 the vehicle only rests", 0, 1000 },
  { "line-length", PROPERTY_NUMBER, AT (line_length), "In metres", 1, 50e3 },
  { "line-spacing", PROPERTY_NUMBER, AT (line_spacing), "In metres, to starboard of the first line", 0, 50e3 },
  { "heading-deg", PROPERTY_DEGREES, AT (heading), "Of the first line", -360, 360 },
  { "crossing", PROPERTY_SWITCH, AT (crossing), "End with a line across the others" },
  { "turn-radius", PROPERTY_NUMBER, AT (turn_radius), "In metres", 1, 1000 },
  { "speed", PROPERTY_NUMBER, AT (speed), "Over the ground, in m/s", 0.05, 10 },
  { "altitude", PROPERTY_NUMBER, AT (altitude), "Above the seabed, in metres", 0.5, 1000 },
  { "rest", PROPERTY_NUMBER, AT (rest), "Seconds at rest first; 0 starts at full speed", 0, 86400 },
  { "roll-deg", PROPERTY_DEGREES, AT (roll), "The largest roll", 0, 45 },
  { "pitch-deg", PROPERTY_DEGREES, AT (pitch), "The largest pitch", 0, 45 },
  { "yaw-deg", PROPERTY_DEGREES, AT (yaw), "The largest swing of the heading", 0, 45 },
  { "heave", PROPERTY_NUMBER, AT (heave), "The largest swing of the altitude, in metres", 0, 100 },
  { "current", PROPERTY_NUMBER, AT (current), "Across the lines, in m/s to starboard of the first", -9, 9 },

  { "imu", PROPERTY_SWITCH, AT (imu), "Make IMU records" },
  { "dvl", PROPERTY_SWITCH, AT (dvl), "Make DVL records" },
  { "depth", PROPERTY_SWITCH, AT (depth), "Make depth records" },
  { "attitude", PROPERTY_SWITCH, AT (attitude), "Make attitude records" },
  { "pings", PROPERTY_SWITCH, AT (pings), "Make the payload's records" },
  { "fixes", PROPERTY_CHOICE, AT (fixes), "Position fixes; ends gives GNSS only at the start and the end",
    .choices = "none|ends|gnss|usbl" },
  { "imu-rate", PROPERTY_NUMBER, AT (imu_rate), "In Hz", 0.01, 2000 },
  { "dvl-rate", PROPERTY_NUMBER, AT (dvl_rate), "In Hz", 0.01, 2000 },
  { "depth-rate", PROPERTY_NUMBER, AT (depth_rate), "In Hz", 0.01, 2000 },
  { "attitude-rate", PROPERTY_NUMBER, AT (attitude_rate), "In Hz", 0.01, 2000 },
  { "fix-rate", PROPERTY_NUMBER, AT (fix_rate), "In Hz", 0.01, 2000 },
  { "ping-rate", PROPERTY_NUMBER, AT (ping_rate), "In Hz", 0.01, 2000 },

  { "error-scale", PROPERTY_NUMBER, AT (error_scale),
    "Multiplies the navigation errors of the vehicle file; 0 gives perfect sensors", 0, 100 },
  { "dvl-outliers", PROPERTY_NUMBER, AT (dvl_outliers), "The share of wild DVL readings", 0, 1 },
  { "usbl-outliers", PROPERTY_NUMBER, AT (usbl_outliers), "The share of wild USBL fixes", 0, 1 },
  { "dvl-loss-start", PROPERTY_NUMBER, AT (dvl_loss_start), "Seconds until the DVL loses bottom lock", 0, 172800 },
  { "dvl-loss-duration", PROPERTY_NUMBER, AT (dvl_loss_duration), "Seconds without bottom lock", 0, 172800 },
  { "fix-span", PROPERTY_NUMBER, AT (fix_span), "Seconds of GNSS at each end, with fixes=ends", 0, 172800 },

  { "water-depth", PROPERTY_NUMBER, AT (water_depth), "At the start, in metres", 1, 11000 },
  { "slope-deg", PROPERTY_DEGREES, AT (slope), "Of the seabed, down to starboard of the first line", -30, 30 },
  { "relief", PROPERTY_NUMBER, AT (relief), "The largest rise of the hills, in metres", 0, 20 },
  { "ripples", PROPERTY_NUMBER, AT (ripples), "The largest rise of the sand ripples, in metres", 0, 0.3 },
  { "contrast", PROPERTY_NUMBER, AT (contrast), "Of the seabed's pattern; 0 makes it even", 0, 3 },
  { "scene", PROPERTY_CHOICE, AT (scene),
    "What lies on the seabed; rows are identical boxes, and a wreck or a pipeline lies among scattered objects",
    .choices = "empty|scattered|rows|wreck|pipeline" },
  { "object-density", PROPERTY_NUMBER, AT (object_density), "Objects per hectare", 0, 300 },

  { "range", PROPERTY_NUMBER, AT (range), "Of the sonar, in metres", 1, 1000 },
  { "samples", PROPERTY_COUNT, AT (samples), "On each side", 16, 65536 },
  { "gain", PROPERTY_NUMBER, AT (gain), "Time-varied, in dB per tenfold range; 30 undoes the spreading", 0, 60 },
  { "looks", PROPERTY_COUNT, AT (looks), "Echoes averaged in each sample; 1 gives full speckle, 0 none", 0, 64 },
  { "noise", PROPERTY_NUMBER, AT (noise), "The noise floor; seabed at mid range gives about 300", 0, 10000 },
  { "fish", PROPERTY_NUMBER, AT (fish), "Fish in the water column, per minute", 0, 1000 },
  { "ping-pose", PROPERTY_CHOICE, AT (ping_pose), "The pose that pings carry",
    .choices = "true|dead-reckoned|towed" },
  { "ping-altitude", PROPERTY_SWITCH, AT (ping_altitude), "Pings carry their true altitude" },
  { "layback", PROPERTY_NUMBER, AT (layback), "Metres from the ship to the fish, with ping-pose=towed", 0, 5000 },
  { "tow-heading-sigma-deg", PROPERTY_DEGREES, AT (tow_heading_sigma),
    "The size of each line's heading error, with ping-pose=towed", 0, 45 },

  SIM_MULTIBEAM_PROPERTIES (AT (multibeam)),
  SIM_SCANNING_PROPERTIES (AT (scanning)),
  SIM_CAMERA_PROPERTIES (AT (camera)),
  { NULL },
};

static void
set_defaults (gpointer data)
{
  Options *options = data;
  options->sim = sim_options_default;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Stage *source = sim_source_new (&options->sim, vehicle, notes);
  if (!options->truth || notes_error (notes))
    return source;

  GError *error = NULL;
  g_autofree char *folder = location_to_path (options->truth, &error);
  if (!folder || !sim_truth_write (sim_source_survey (source), folder, &error))
    notes_take_error (notes, error);
  return source;
}

/* A camera's records do not hold its lens, so the elements that follow need a vehicle file. Bad options are
 * reported when the source is built. */
static void
prepare (GstElement *element, gconstpointer data)
{
  const SimOptions *options = &((const Options *) data)->sim;
  g_autoptr (SimSurvey) survey =
      options->payload == SIM_PAYLOAD_CAMERA ? sim_survey_new (options, NULL, NULL) : NULL;
  g_autofree char *text = survey ? sim_vehicle_text (survey) : NULL;

  if (text)
    subsea_pipeline_suggest_vehicle (element, text, "the simulated vehicle");
}

const Element sim_src_element = {
  .name = "sim-src",
  .title = "Simulated survey",
  .description = "Makes the navigation records and the sonar or camera records of a survey whose truth is known",
  .example = "sim-src seed=7 truth=truth ! info-sink",
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .prepare = prepare,
  .build = build,
};
