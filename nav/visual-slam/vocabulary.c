/* A descriptor that is far from every word becomes a word, until the vocabulary is full. */
#include "vocabulary.h"

#include <math.h>

#define MOST_WORDS 1024 /* so that a picture costs the same however long the dive is */
#define WORD_RADIUS 280 /* of a descriptor's 512: two views of a feature are nearer, and most others farther */

struct _Vocabulary {
  guint size;
  Descriptor words[MOST_WORDS];
  guint pictures_with[MOST_WORDS];
  double log_pictures_with[MOST_WORDS];

  guint pictures;
  double log_pictures;
  double greatest_rarity;
};

Vocabulary *
vocabulary_new (void)
{
  return g_new0 (Vocabulary, 1);
}

void
vocabulary_free (Vocabulary *vocabulary)
{
  g_free (vocabulary);
}

static guint
find_word (Vocabulary *self, const Descriptor *descriptor)
{
  int distance;
  guint word = descriptor_find_nearest (descriptor, self->words, self->size, &distance);

  if (distance < WORD_RADIUS * WORD_RADIUS || self->size == MOST_WORDS)
    return word;
  self->words[self->size] = *descriptor;
  return self->size++;
}

static const WordCount *
term_at (const GArray *bag, guint index)
{
  return &g_array_index (bag, WordCount, index);
}

static double
inverse_frequency (const Vocabulary *self, const WordCount *term)
{
  return self->log_pictures - self->log_pictures_with[term->word];
}

static double
rarity (const Vocabulary *self, const GArray *bag)
{
  double sum = 0;

  for (guint i = 0; i < bag->len; i++)
    sum += inverse_frequency (self, term_at (bag, i));
  return sum;
}

GArray *
vocabulary_add (Vocabulary *vocabulary, const Features *features)
{
  GArray *bag = g_array_new (FALSE, FALSE, sizeof (WordCount));
  guint counts[MOST_WORDS] = { 0 };

  for (guint i = 0; i < features_count (features); i++)
    counts[find_word (vocabulary, &g_array_index (features->descriptors, Descriptor, i))]++;

  for (guint word = 0; word < vocabulary->size; word++) {
    if (counts[word] > 0) {
      g_array_append_vals (bag, &(WordCount){ word, counts[word] }, 1);
      vocabulary->log_pictures_with[word] = log2 (++vocabulary->pictures_with[word]);
    }
  }

  vocabulary->log_pictures = log2 (++vocabulary->pictures);
  vocabulary->greatest_rarity = fmax (vocabulary->greatest_rarity, rarity (vocabulary, bag));
  return bag;
}

double
vocabulary_local_saliency (const Vocabulary *vocabulary, const GArray *bag)
{
  double total = 0, entropy = 0;

  for (guint i = 0; i < bag->len; i++)
    total += term_at (bag, i)->count;
  for (guint i = 0; i < bag->len; i++)
    entropy += term_at (bag, i)->count / total * log2 (total / term_at (bag, i)->count);
  return vocabulary->size > 1 ? entropy / log2 (vocabulary->size) : 0;
}

double
vocabulary_global_saliency (const Vocabulary *vocabulary, const GArray *bag)
{
  return vocabulary->greatest_rarity > 0 ? fmin (rarity (vocabulary, bag) / vocabulary->greatest_rarity, 1) : 0;
}

static double
weight (const Vocabulary *self, const WordCount *term)
{
  return term->count * inverse_frequency (self, term);
}

static double
dot (const Vocabulary *self, const GArray *a, const GArray *b)
{
  double sum = 0;

  for (guint i = 0, k = 0; i < a->len && k < b->len;) {
    const WordCount *first = term_at (a, i), *second = term_at (b, k);
    if (first->word == second->word)
      sum += weight (self, first) * weight (self, second);
    i += first->word <= second->word;
    k += second->word <= first->word;
  }
  return sum;
}

double
vocabulary_similarity (const Vocabulary *vocabulary, const GArray *a, const GArray *b)
{
  double lengths = sqrt (dot (vocabulary, a, a) * dot (vocabulary, b, b));
  return lengths > 0 ? dot (vocabulary, a, b) / lengths : 0;
}
