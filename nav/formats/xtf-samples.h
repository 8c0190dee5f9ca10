/* The ways in which XTF stores samples. */
#pragma once

#include "cursor.h"

/* The reader ignores a weight beyond this, so the writer must stay within it. */
#define XTF_GREATEST_WEIGHT 40

/* The recording program of the files that we write. */
#define XTF_OUR_NAME "Subsea"

typedef enum {
  XTF_SAMPLES_UNSURE, /* the header leaves a doubt that only the data can settle */
  XTF_SAMPLES_UNSIGNED,
  XTF_SAMPLES_SIGNED,
  XTF_SAMPLES_IEEE_FLOAT,
  XTF_SAMPLES_IBM_FLOAT,
} XtfSampleType;

typedef struct {
  guint size; /* bytes; 0 if the header makes no sense */
  XtfSampleType type;
  gboolean is_polar, is_legacy;
} XtfEncoding;

/* From the fields BytesPerSample, SampleFormat and UniPolar of a channel. */
XtfEncoding xtf_encoding_new (guint bytes_per_sample, guint sample_format, gboolean is_unipolar);

/* Decodes all of @bytes into amplitudes, which are finite and not negative, times 2 to the power of -@weight.
 * XTF has the field but not the formula, which is equation 2-2-1 of EdgeTech's JSF document, revision R. */
void xtf_decode_samples (XtfEncoding *encoding, Cursor bytes, int weight, float *out);
