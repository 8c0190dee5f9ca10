/* particle-filter: finds the track from a scanning sonar, in a given map. */
#include "particle-filter.h"

#include "element.h"
#include "octomap-file.h"
#include "particle-properties.h"
#include "text.h"

typedef struct {
  ParticleFilterOptions filter;
  char *map;
} Options;

static const Property properties[] = {
  { "map", PROPERTY_LOCATION, offsetof (Options, map), "The map to find the vehicle in, as OctoMap's .bt" },
  { "initial-pose", PROPERTY_CHOICE, offsetof (Options, filter.start),
    "known begins where the navigation says, and searches the map only if that does not fit; unknown searches it "
    "at "
    "once",
    .choices = "known|unknown" },
  PARTICLE_PROPERTIES (offsetof (Options, filter.particles)),
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((Options *) options)->filter = particle_filter_defaults;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  if (!options->map) {
    notes_fail (notes, NAV_ERROR_SETTING,
                "particle-filter needs a map. Set its map to a .bt file, or use scan-slam.");
    return NULL;
  }

  GError *error = NULL;
  g_autoptr (Octree) map = octomap_read (options->map, &error);
  if (!map) {
    notes_take_error (notes, error);
    return NULL;
  }

  if (octree_take_census (map).occupied_cells == 0) {
    g_autofree char *name = text_for_display (options->map);
    notes_fail (notes, NAV_ERROR_INPUT, "%s has no occupied cell, so there is nothing to localise by.", name);
    return NULL;
  }
  return particle_filter_new (g_steal_pointer (&map), &options->filter, vehicle, notes);
}

const Element particle_filter_element = {
  .name = "particle-filter",
  .title = "Particle filter",
  .description =
      "Finds the vehicle in a given map from a scanning sonar's beams, and adds its track and how far that "
      "can be believed",
  .example = "scan-src location=scan.csv ! particle-filter map=tank.bt ! track-sink location=track.csv",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
