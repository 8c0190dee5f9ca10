/* Opens serial ports: raw, 8N1, without flow control. */
#include "serial-port.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* Longer than a byte at 9,600 baud. tcsendbreak would block for a quarter of a second. */
#define BREAK_MICROSECONDS 3000

static speed_t
find_speed (guint baud)
{
  static const struct {
    guint baud;
    speed_t speed;
  } known[] = {
    { 1200, B1200 },       { 2400, B2400 },       { 4800, B4800 },       { 9600, B9600 },
    { 19200, B19200 },     { 38400, B38400 },     { 57600, B57600 },     { 115200, B115200 },
    { 230400, B230400 },   { 460800, B460800 },   { 500000, B500000 },   { 921600, B921600 },
    { 1000000, B1000000 }, { 1500000, B1500000 }, { 2000000, B2000000 }, { 3000000, B3000000 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (known); i++)
    if (known[i].baud == baud)
      return known[i].speed;
  return B0;
}

gboolean
serial_port_has_baud (guint baud)
{
  return find_speed (baud) != B0;
}

static gboolean
set_up (int descriptor, guint baud)
{
  struct termios settings;
  if (tcgetattr (descriptor, &settings) != 0)
    return FALSE;

  cfmakeraw (&settings);
  settings.c_iflag &= ~(IXOFF | IXANY);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~(CSTOPB | CRTSCTS);
  return cfsetspeed (&settings, find_speed (baud)) == 0 && tcsetattr (descriptor, TCSANOW, &settings) == 0;
}

int
serial_port_open (const char *path, guint baud)
{
  int descriptor = open (path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0 || set_up (descriptor, baud))
    return descriptor;

  int cause = errno;
  close (descriptor);
  errno = cause;
  return -1;
}

void
serial_port_offer_baud (int descriptor)
{
  ioctl (descriptor, TIOCSBRK);
  g_usleep (BREAK_MICROSECONDS);
  ioctl (descriptor, TIOCCBRK);
  g_usleep (BREAK_MICROSECONDS);
  G_GNUC_UNUSED gssize sent = write (descriptor, "U", 1);
}
