/* What sub-map SLAM tells besides the track. Each record replaces any earlier one of its kind with the same id. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

/* Why a sub-map ends where it does. */
typedef enum {
  SUBSEA_SUBMAP_RELIEF, /* it has enough shape to be registered */
  SUBSEA_SUBMAP_DRIFT,  /* the navigation's error within it would smear it */
  SUBSEA_SUBMAP_SIZE,   /* it is as long as a sub-map may be */
  SUBSEA_SUBMAP_BREAK,  /* the soundings stop or jump */
} SubseaSubmapEnd;

/* A run of pings that is short enough to count as rigid. It comes after its last ping. */
typedef struct {
  SubseaRecord header;
  guint32 id;      /* from 1, in order of time; an empty one with 0 comes before the first ping */
  guint32 end;     /* SubseaSubmapEnd */
  gint64 times[2]; /* of its first and last ping */
  guint32 pings, soundings;
  double relief; /* the root mean square of its depths about a plane */
  double drift;  /* the sigma of its last position, given its first */
} SubseaSubmap;

typedef enum {
  SUBSEA_LINK_ACCEPTED,
  SUBSEA_LINK_LITTLE_OVERLAP, /* too little ground in common */
  SUBSEA_LINK_AMBIGUOUS,      /* several shifts fit equally well */
  SUBSEA_LINK_POOR_FIT,       /* the surfaces still differ when registered */
  SUBSEA_LINK_CONTRADICTED,   /* by the navigation and the other links */
} SubseaLinkVerdict;

/* An attempt to register two sub-maps. All are sent again before the final revision. */
typedef struct {
  SubseaRecord header;
  guint32 id;                 /* from 1 */
  guint32 verdict;            /* SubseaLinkVerdict */
  guint32 submaps[2];         /* their ids, the earlier first */
  gint64 times[2];            /* at which the vehicle passed the overlap in each */
  double latitude, longitude; /* of the middle of the overlap, on WGS 84 */
  double overlap;             /* in square metres */
  double original_gap, gap;   /* between its two views, on the track as it came and as it is now */
  double misfit;              /* the root mean square of the differences of depth that registration leaves */
  guint32 directions;         /* how many level directions the ground fixes: 0 if flat, 1 on ridges, or 2 */
  guint32 reserved;
} SubseaSubmapLink;

/* How the head with the header's sensor number is really turned, beyond what its soundings allow for. To correct a
 * sounding, rotate its forward, right and down as by a mount with this roll and pitch. It comes before each
 * revision, and replaces the earlier one of that head. */
typedef struct {
  SubseaRecord header;
  double roll, pitch;
  double sigma_roll, sigma_pitch;
} SubseaHeadOffsets;

G_END_DECLS
