/* An element of this plugin is a description, a table of properties, and a function that builds a chain of nav/
 * stages. The file NAME.c defines `const Element NAME_element`, and its folder's meson.build lists it. */
#pragma once

#include "input-rule.h"
#include "property.h"
#include "stage.h"
#include "vehicle.h"

#include <subsea/filter.h>
#include <subsea/sink.h>
#include <subsea/source.h>

typedef struct {
  const char *name;
  const char *title;
  const char *description; /* for gst-inspect-1.0 and the manual */
  const char *example;     /* a pipeline that works */
  GType (*base) (void);    /* subsea_filter_get_type, or that of another base class */

  /* The options start as zeros, then as a copy of @defaults if there are any, and then go through @set_defaults. */
  gsize options_size;
  gconstpointer defaults;
  void (*set_defaults) (gpointer options);
  const Property *properties;

  /* Its arguments outlive the chain. To refuse to start, it calls notes_fail, and may then return NULL. */
  Stage *(*build) (gconstpointer options, const Vehicle *vehicle, Notes *notes);
  /* In its place, for a chain that needs something of the element itself. */
  Stage *(*build_for) (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes);

  /* Only for a filter whose output is not records: all its possible caps, those that the options give, and the
   * buffer for a record that comes out of the chain, or NULL to drop it. */
  const char *output_template;
  GstCaps *(*get_output_caps) (gconstpointer options);
  GstBuffer *(*convert) (gconstpointer options, const SubseaRecord *record);

  /* Only for a source: which of a command's inputs it gets. */
  InputRule input;

  /* For a report: its notes are given the figures of the elements before it, just before it finishes. */
  gboolean reports_figures;

  /* Called on the way to READY, so before any element of the pipeline is built. Optional. */
  void (*prepare) (GstElement *element, gconstpointer options);

  /* Only for an element that is not a chain of stages, such as a bin: its own type, which stands in for @base. */
  GType (*own_type) (void);
} Element;

/* The rows for a Locations member at @offset. @what says what one location can be. */
/* clang-format off */
#define LOCATIONS_OF(offset, what) \
  { "location", PROPERTY_LOCATION, (offset) + offsetof (Locations, location), what }, \
  { "locations", PROPERTY_LOCATIONS, (offset) + offsetof (Locations, locations), \
    "Several of them, which are read in order of time" }
/* clang-format on */

#define FILE_PROPERTIES(offset) LOCATIONS_OF (offset, "A file or a folder, as a path or a file:// URI")
#define LOCATION_PROPERTIES(offset)                                                                                \
  LOCATIONS_OF (                                                                                                   \
      offset, "A file or a folder, as a path or a file:// URI; or a device, as a tcp://, udp:// or serial:// URI")

gboolean element_register (GstPlugin *plugin, const Element *element);
