/* What navigation sensors measure. Vectors are in the sensor's own forward-right-down axes. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

typedef struct {
  SubseaRecord header;
  double specific_force[3]; /* about 0, 0, -9.8 when level and at rest */
  double rate[3];
} SubseaImu;

typedef struct {
  SubseaRecord header;
  double velocity[3];   /* over the ground; NaN without bottom lock */
  double covariance[6]; /* the sensor's own figure: xx, xy, xz, yy, yz, zz */
  double altitude;
  double beam_range[4]; /* along each beam */
} SubseaDvl;

typedef struct {
  SubseaRecord header;
  double depth; /* of the sensor, below the surface */
  double sigma; /* the sensor's own figure */
} SubseaDepth;

typedef struct {
  SubseaRecord header;
  double roll, pitch;
  double heading; /* from true north */
} SubseaAttitude;

typedef enum {
  SUBSEA_FIX_GNSS,
  SUBSEA_FIX_USBL,
} SubseaFixSource;

typedef struct {
  SubseaRecord header;
  double latitude, longitude; /* of the antenna or transponder, on WGS 84 */
  double depth;
  double sigma;   /* the sensor's own figure, for each horizontal axis */
  guint32 source; /* SubseaFixSource */
  guint32 reserved;
} SubseaFix;

G_END_DECLS
