/* One connection to a device, over TCP, UDP or a serial port. Nothing in it blocks. */
#include "connection.h"

#include "serial-port.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib-unix.h>
#include <sys/socket.h>

#define READ_SIZE (64 << 10)      /* the largest datagram */
#define READS_AT_A_TIME 64        /* so that a flood on one link leaves time for the others */
#define UDP_BUFFER_SIZE (4 << 20) /* bytes that may wait while the pipeline is busy */

struct _Connection {
  AddressScheme scheme;
  GMainContext *context;
  BytesFunc received;
  gpointer data;

  GCancellable *attempt; /* while TCP connects */
  GSocketConnection *stream;
  GSocket *socket;
  int descriptor;
  GSource *watch;

  struct sockaddr_storage peer; /* of UDP */
  socklen_t peer_size;
  char *fault;
};

static gssize
read_some (Connection *self, guint8 *buffer)
{
  if (self->scheme != ADDRESS_UDP)
    return read (self->descriptor, buffer, READ_SIZE);

  socklen_t peer_size = sizeof self->peer;
  gssize size = recvfrom (self->descriptor, buffer, READ_SIZE, 0, (struct sockaddr *) &self->peer, &peer_size);
  if (size >= 0)
    self->peer_size = peer_size;
  return size;
}

static gboolean
on_readable (int descriptor, GIOCondition condition, gpointer data)
{
  Connection *self = data;
  gboolean is_udp = self->scheme == ADDRESS_UDP;
  guint8 buffer[READ_SIZE];

  for (int i = 0; i < READS_AT_A_TIME; i++) {
    gssize size = read_some (self, buffer);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
      break;
    if (size < 0 || (size == 0 && !is_udp)) {
      self->fault = g_strdup (size < 0 ? g_strerror (errno) : "The device closed it");
      return G_SOURCE_REMOVE;
    }

    self->received (buffer, size, self->data);
    if (!is_udp && size < READ_SIZE)
      break;
  }
  return G_SOURCE_CONTINUE;
}

static void
start_reading (Connection *self, int descriptor)
{
  self->descriptor = descriptor;
  self->watch = g_unix_fd_source_new (descriptor, G_IO_IN | G_IO_HUP | G_IO_ERR);
  g_source_set_callback (self->watch, G_SOURCE_FUNC (on_readable), self, NULL);
  g_source_attach (self->watch, self->context);
}

/* GIO puts the address before the cause, and the caller names that already. */
static void
keep_fault (Connection *self, const GError *error)
{
  const char *cause = g_strrstr (error->message, ": ");
  self->fault = g_strdup (cause ? cause + 2 : error->message);
}

static void
on_connected (GObject *client, GAsyncResult *result, gpointer data)
{
  Connection *self = data;
  g_autoptr (GError) error = NULL;

  g_clear_object (&self->attempt);
  self->stream = g_socket_client_connect_finish (G_SOCKET_CLIENT (client), result, &error);
  if (!self->stream) {
    keep_fault (self, error);
    return;
  }
  self->socket = g_object_ref (g_socket_connection_get_socket (self->stream));
  start_reading (self, g_socket_get_fd (self->socket));
}

static void
open_tcp (Connection *self, const Address *address)
{
  g_autoptr (GSocketClient) client = g_object_new (G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
  g_autoptr (GSocketConnectable) device = g_network_address_new (address->place, address->port);

  self->attempt = g_cancellable_new ();
  g_socket_client_connect_async (client, device, self->attempt, on_connected, self);
}

/* An address of this computer, or of a group, is listened on. Any other is a device that waits to be spoken to,
 * and so is one that @must_be_asked, even on this computer. */
static gboolean
bind_udp (Connection *self, GSocketAddress *place, gboolean must_be_asked, GError **error)
{
  GInetAddress *host = g_inet_socket_address_get_address (G_INET_SOCKET_ADDRESS (place));
  gboolean is_group = g_inet_address_get_is_multicast (host);

  if (!must_be_asked || is_group || g_inet_address_get_is_any (host)) {
    if (g_socket_bind (self->socket, place, is_group, error))
      return !is_group || g_socket_join_multicast_group (self->socket, host, FALSE, NULL, error);
    if (!g_str_has_suffix ((*error)->message, g_strerror (EADDRNOTAVAIL)))
      return FALSE;
    g_clear_error (error);
  }

  self->peer_size = g_socket_address_get_native_size (place);
  return g_socket_address_to_native (place, &self->peer, sizeof self->peer, error) &&
         g_socket_connect (self->socket, place, NULL, error);
}

static void
open_udp (Connection *self, const Address *address)
{
  g_autoptr (GSocketAddress) place = g_inet_socket_address_new_from_string (address->place, address->port);
  g_autoptr (GError) error = NULL;

  if (!place) {
    self->fault = g_strdup ("There is no such address");
    return;
  }

  self->socket =
      g_socket_new (g_socket_address_get_family (place), G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_UDP, &error);
  if (!self->socket || !bind_udp (self, place, address->likely && address->likely->request, &error)) {
    keep_fault (self, error);
    return;
  }
  g_socket_set_option (self->socket, SOL_SOCKET, SO_RCVBUF, UDP_BUFFER_SIZE, NULL);
  start_reading (self, g_socket_get_fd (self->socket));
}

static void
open_serial (Connection *self, const Address *address)
{
  int descriptor = serial_port_open (address->place, address->baud);

  if (descriptor >= 0)
    start_reading (self, descriptor);
  else
    self->fault = g_strdup (errno == ENOTTY ? "It is not a serial port" : g_strerror (errno));
}

Connection *
connection_new (const Address *address, BytesFunc received, gpointer data)
{
  Connection *self = g_new (Connection, 1);
  *self = (Connection){ address->scheme, g_main_context_get_thread_default (), received, data };

  if (address->scheme == ADDRESS_TCP)
    open_tcp (self, address);
  else if (address->scheme == ADDRESS_UDP)
    open_udp (self, address);
  else
    open_serial (self, address);
  return self;
}

void
connection_free (Connection *self)
{
  g_cancellable_cancel (self->attempt);
  while (self->attempt)
    g_main_context_iteration (self->context, TRUE);

  if (self->watch) {
    g_source_destroy (self->watch);
    g_source_unref (self->watch);
    if (!self->socket)
      close (self->descriptor);
  }
  g_clear_object (&self->stream);
  g_clear_object (&self->socket);
  g_free (self->fault);
  g_free (self);
}

gboolean
connection_is_open (const Connection *self)
{
  return self->watch && !self->fault;
}

gboolean
connection_has_peer (const Connection *self)
{
  return connection_is_open (self) && (self->scheme != ADDRESS_UDP || self->peer_size > 0);
}

const char *
connection_fault (const Connection *self)
{
  return self->fault;
}

void
connection_offer_baud (Connection *self)
{
  if (self->scheme == ADDRESS_SERIAL && connection_is_open (self))
    serial_port_offer_baud (self->descriptor);
}

void
connection_send (Connection *self, const GByteArray *bytes)
{
  if (!connection_has_peer (self) || bytes->len == 0)
    return;

  const struct sockaddr *peer = self->peer_size ? (const struct sockaddr *) &self->peer : NULL;
  G_GNUC_UNUSED gssize sent =
      self->socket ? sendto (self->descriptor, bytes->data, bytes->len, MSG_NOSIGNAL, peer, self->peer_size)
                   : write (self->descriptor, bytes->data, bytes->len);
}
