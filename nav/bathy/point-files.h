/* Writes the corrected soundings one by one, in the map's CRS. */
#pragma once

#include "cloud.h"

/* The PLY file is binary and has z up, as viewers expect. The XYZ file is text, with depths positive down. */
gboolean point_files_write (const Cloud *cloud, const char *ply_path, const char *xyz_path, GError **error);
