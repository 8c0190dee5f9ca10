/* Serves the live page and its interface from a thread of its own. */
#include "web-server.h"

#include "access.h"
#include "doorway.h"
#include "mark-desk.h"
#include "notes.h"
#include "reply.h"
#include "text.h"
#include "viewers.h"

#define STREAM_PATH "/api/stream"
#define LARGEST_BODY 16384   /* bytes: the longest mark, with every character escaped */
#define TICK_PERIOD 1000     /* ms */
#define LONGEST_FAREWELL 500 /* ms */

const WebOptions web_defaults = { .port = 8710, .map_memory = 32 };

struct _WebServer {
  WebListener listener;
  Access access;
  Board *board;
  Scene *scene;
  Area *area;
  Logbook *logbook;
  GSocket *socket;
  char *url;

  GThread *thread;
  GMainContext *context;
  gint is_stopping; /* atomic */

  /* Only for the thread. */
  Doorway *doorway;
  Viewers *viewers;
  MarkDesk *desk;
};

/* Requests. */

/* A status of 0 lets the request through. */
static Reply
vet (WebServer *self, SoupServerMessage *request, const char *path, GHashTable *query)
{
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (request);
  const char *wrong_site = access_check_site (&self->access, request);

  if (wrong_site)
    return reply_error (SOUP_STATUS_FORBIDDEN, wrong_site);
  if (g_str_has_prefix (path, "/api/") && !access_check_token (&self->access, request, query))
    return reply_error (SOUP_STATUS_UNAUTHORIZED, "The token is missing or wrong.");
  if (soup_message_headers_get_list (headers, "Transfer-Encoding"))
    return reply_error (SOUP_STATUS_LENGTH_REQUIRED, "Give the body's length in Content-Length.");
  if (soup_message_headers_get_content_length (headers) > LARGEST_BODY)
    return reply_error (SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE,
                        "The body is over the limit of " G_STRINGIFY (LARGEST_BODY) " bytes.");
  if (g_str_has_prefix (path, STREAM_PATH) && viewers_count (self->viewers) >= MOST_VIEWERS)
    return reply_error (SOUP_STATUS_SERVICE_UNAVAILABLE,
                        "There are " G_STRINGIFY (MOST_VIEWERS) " viewers already, which is the most.");
  return (Reply){ 0 };
}

static void
on_headers (SoupServer *server, SoupServerMessage *request, const char *path, GHashTable *query, gpointer data)
{
  Reply refusal = vet (data, request, path, query);

  if (refusal.status)
    reply_send (request, refusal);
  else
    soup_message_body_set_accumulate (soup_server_message_get_request_body (request), TRUE);
}

/* No body is kept until its request has been vetted. */
static void
on_request_started (SoupServer *server, SoupServerMessage *request, gpointer data)
{
  soup_message_body_set_accumulate (soup_server_message_get_request_body (request), FALSE);
}

static GBytes *
describe_state (Board *board)
{
  BoardCursor cursor = { .last = { [LANE_ROWS] = G_MAXUINT64, [LANE_TILES] = G_MAXUINT64 } };
  GString *json = g_string_new ("[");
  Lane lane;

  for (GBytes *message; (message = board_next (board, &cursor, &lane)); g_bytes_unref (message)) {
    g_string_append (json, json->len > 1 ? ",\n" : "");
    g_string_append_len (json, g_bytes_get_data (message, NULL), g_bytes_get_size (message));
  }
  return g_string_free_to_bytes (g_string_append (json, "]\n"));
}

static void
on_request (SoupServer *server, SoupServerMessage *request, const char *path, GHashTable *query, gpointer data)
{
  WebServer *self = data;
  const char *method = soup_server_message_get_method (request);

  if (g_str_has_prefix (path, MARKS_PATH))
    mark_desk_serve (self->desk, request, path);
  else if (method != SOUP_METHOD_GET && method != SOUP_METHOD_HEAD)
    reply_send (request, reply_error (SOUP_STATUS_METHOD_NOT_ALLOWED, "This path does not take that method."));
  else if (g_str_equal (path, "/api/state"))
    reply_send (request, reply_json (SOUP_STATUS_OK, describe_state (self->board)));
  else
    reply_send (request, reply_file (path));
}

static void
on_viewer (SoupServer *server, SoupServerMessage *request, const char *path, SoupWebsocketConnection *connection,
           gpointer data)
{
  viewers_add (((WebServer *) data)->viewers, connection);
}

/* The thread. */

static gboolean
tick (gpointer data)
{
  WebServer *self = data;
  doorway_tick (self->doorway);
  viewers_tick (self->viewers);
  mark_desk_follow (self->desk);
  return G_SOURCE_CONTINUE;
}

static gboolean
raise_flag (gpointer flag)
{
  *(gboolean *) flag = TRUE;
  return G_SOURCE_REMOVE;
}

static GSource *
add_timer (WebServer *self, guint milliseconds, GSourceFunc func, gpointer data)
{
  GSource *timer = g_timeout_source_new (milliseconds);
  g_source_set_callback (timer, func, data, NULL);
  g_source_attach (timer, self->context);
  return timer;
}

static SoupServer *
new_soup_server (WebServer *self)
{
  SoupServer *server = soup_server_new (NULL, NULL);

  /* Compressing speckle for each viewer would cost much and save little. */
  soup_server_remove_websocket_extension (server, SOUP_TYPE_WEBSOCKET_EXTENSION_DEFLATE);
  g_signal_connect (server, "request-started", G_CALLBACK (on_request_started), NULL);

  /* libsoup consults only the handlers of the longest path that matches, so each path needs its own guard. */
  soup_server_add_early_handler (server, NULL, on_headers, self, NULL);
  soup_server_add_handler (server, NULL, on_request, self, NULL);
  soup_server_add_early_handler (server, STREAM_PATH, on_headers, self, NULL);
  soup_server_add_websocket_handler (server, STREAM_PATH, NULL, NULL, on_viewer, self, NULL);
  return server;
}

static void
bid_farewell (WebServer *self)
{
  gboolean is_late = FALSE;
  g_autoptr (GSource) deadline = add_timer (self, LONGEST_FAREWELL, raise_flag, &is_late);

  while (!is_late && viewers_are_behind (self->viewers))
    g_main_context_iteration (self->context, TRUE);
  g_source_destroy (deadline);
}

static gpointer
serve (gpointer data)
{
  WebServer *self = data;
  g_main_context_push_thread_default (self->context);

  self->viewers = viewers_new (self->board);
  self->desk = mark_desk_new (self->logbook, self->listener.on_warning, self->listener.data);
  SoupServer *server = new_soup_server (self);
  self->doorway = doorway_new (self->socket, server);
  g_autoptr (GSource) ticker = add_timer (self, TICK_PERIOD, tick, self);

  while (!g_atomic_int_get (&self->is_stopping))
    g_main_context_iteration (self->context, TRUE);

  mark_desk_follow (self->desk);
  bid_farewell (self);
  g_source_destroy (ticker);
  doorway_free (self->doorway);
  soup_server_disconnect (server);
  mark_desk_free (self->desk);
  viewers_free (self->viewers);

  while (g_main_context_iteration (self->context, FALSE))
    continue;
  g_object_unref (server);
  g_main_context_pop_thread_default (self->context);
  return NULL;
}

/* Starting and stopping. */

static GInetAddress *
parse_address (const char *text, GError **error)
{
  GInetAddress *address =
      g_inet_address_new_from_string (text && !g_str_equal (text, "localhost") ? text : "127.0.0.1");
  if (!address) {
    g_autofree char *name = text_for_display (text);
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "\"%s\" is no IP address. Give one of this machine's, or 0.0.0.0 for all of them.", name);
  }
  return address;
}

/* The token goes in the fragment, which a browser keeps to itself. */
static char *
make_url (GSocket *socket, GInetAddress *address, const char *token)
{
  g_autoptr (GSocketAddress) local = g_socket_get_local_address (socket, NULL);
  g_autofree char *host =
      g_inet_address_get_is_any (address) ? g_strdup ("localhost") : g_inet_address_to_string (address);
  g_autofree char *escaped = token ? g_uri_escape_string (token, NULL, FALSE) : NULL;
  g_autofree char *fragment = token ? g_strconcat ("token=", escaped, NULL) : NULL;

  return g_uri_join (G_URI_FLAGS_ENCODED, "http", NULL, host,
                     g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (local)), "/", NULL, fragment);
}

static gboolean
prepare (WebServer *self, const WebOptions *options, GError **error)
{
  const char *token = options->token ? options->token : g_getenv ("SUBSEA_TOKEN");
  g_autoptr (GInetAddress) address = parse_address (options->address, error);
  if (!address || !access_init (&self->access, address, token && *token ? token : NULL, options->hosts, error))
    return FALSE;

  self->logbook = logbook_new (options->marks ? options->marks : "marks.geojson", self->scene, self->board,
                               self->listener.on_mark, self->listener.data, error);
  self->socket = self->logbook ? doorway_listen (address, options->port, error) : NULL;
  self->url = self->socket ? make_url (self->socket, address, self->access.token) : NULL;
  return self->url != NULL;
}

static gboolean
show_coverage (WebServer *self, const char *area, GError **error)
{
  self->area = area ? area_read (area, error) : NULL;
  scene_show_coverage (self->scene, &(LiveCoverageSetup){ self->area, coverage_defaults, self->listener.on_warning,
                                                          self->listener.data });
  return self->area || !area;
}

WebServer *
web_server_new (const WebOptions *options, WebListener listener, GError **error)
{
  WebServer *self = g_new0 (WebServer, 1);
  self->listener = listener;
  self->board = board_new ();
  self->scene = scene_new (self->board, (gsize) options->map_memory * 1000000);
  self->context = g_main_context_new ();

  if (show_coverage (self, options->area, error) && prepare (self, options, error))
    self->thread = g_thread_new ("web-server", serve, self);
  else
    g_clear_pointer (&self, web_server_free);
  return self;
}

void
web_server_free (WebServer *self)
{
  if (self->thread) {
    g_atomic_int_set (&self->is_stopping, TRUE);
    g_main_context_wakeup (self->context);
    g_thread_join (self->thread);
  }

  g_main_context_unref (self->context);
  g_clear_object (&self->socket);
  g_clear_pointer (&self->logbook, logbook_free);
  scene_free (self->scene);
  g_clear_pointer (&self->area, area_free);
  board_free (self->board);
  access_clear (&self->access);
  g_free (self->url);
  g_free (self);
}

const char *
web_server_url (const WebServer *self)
{
  return self->url;
}

Scene *
web_server_scene (const WebServer *self)
{
  return self->scene;
}
