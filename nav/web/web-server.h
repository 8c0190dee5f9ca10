/* Serves the live page and its interface from a thread of its own. docs/web.md describes both. */
#pragma once

#include "logbook.h"

typedef struct {
  char *address;    /* NULL is 127.0.0.1 */
  guint port;       /* 0 picks a free one */
  char *token;      /* NULL is SUBSEA_TOKEN, if that is set */
  char *hosts;      /* more names that the server goes by, with commas between them */
  char *marks;      /* NULL is marks.geojson */
  guint map_memory; /* MB: hours of survey, with the last minutes in full detail */
  char *area;       /* the file of the area to be covered; may be NULL */
} WebOptions;

extern const WebOptions web_defaults;

/* These are called from a thread of the server's. */
typedef struct {
  MarkFunc on_mark;
  void (*on_warning) (const char *text, gpointer data);
  gpointer data;
} WebListener;

typedef struct _WebServer WebServer;

/* It is listening when this returns. */
WebServer *web_server_new (const WebOptions *options, WebListener listener, GError **error);

/* Gives viewers a moment to take what is left, and the marks their last places. */
void web_server_free (WebServer *self);

/* Of the page, with the token if there is one. */
const char *web_server_url (const WebServer *self);

/* Where the records go. */
Scene *web_server_scene (const WebServer *self);
