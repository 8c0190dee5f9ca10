/* The base of stages that change each ping by what the pings around it are like. It keeps a small summary of each,
 * and holds the records back until the later ones have come. Downward pings pass untouched. */
#pragma once

#include "records.h"
#include "stage.h"

typedef struct _PingWindow PingWindow;

/* The summaries in reach of one ping, the earliest first. */
typedef struct {
  gpointer summaries;
  guint count;
  guint own; /* the place of that ping's */
} Neighbours;

typedef struct {
  gsize summary_size;
  guint reach; /* pings on either side */

  /* Fills the summary of a ping that has just come, or returns FALSE to let it pass untouched. */
  gboolean (*summarise) (PingWindow *window, const SubseaPing *ping, gpointer summary);
  void (*change) (PingWindow *window, SubseaPing *ping, Neighbours neighbours);
  /* Frees what the derived stage owns. Optional. */
  void (*clear) (PingWindow *window);
} PingWindowClass;

/* The first member of the derived stage's struct. */
struct _PingWindow {
  Stage stage;
  const PingWindowClass *klass;
  gboolean starts_file;    /* for summarise: the ping is the first of a file */
  gboolean starts_section; /* and of a section */

  RecordQueue *waiting;
  GQueue summarised; /* those of the waiting records that have a summary */
  GArray *summaries; /* theirs, after those of some pings that have gone on */
};

/* A zeroed struct of @size bytes that starts with a PingWindow. */
gpointer ping_window_new (const PingWindowClass *klass, gsize size, Notes *notes);
