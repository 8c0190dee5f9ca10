/* A bag of words for each picture, with words that are learnt as they are met (Haugland, 3.3 and 4.2.2). */
#pragma once

#include "matching.h"

typedef struct {
  guint word;
  guint count;
} WordCount;

typedef struct _Vocabulary Vocabulary;

Vocabulary *vocabulary_new (void);
void vocabulary_free (Vocabulary *vocabulary);

/* Learns from a picture, and returns its bag: an array of WordCount, in order of word. */
GArray *vocabulary_add (Vocabulary *vocabulary, const Features *features);

/* These run from 0 to 1, and change as more is learnt. */

/* How varied the words are: their entropy, as a share of the most that the vocabulary allows. */
double vocabulary_local_saliency (const Vocabulary *vocabulary, const GArray *bag);

/* How rare they are: the sum of their inverse document frequencies, as a share of the greatest so far. */
double vocabulary_global_saliency (const Vocabulary *vocabulary, const GArray *bag);

/* The cosine between two bags, weighted by TF-IDF. */
double vocabulary_similarity (const Vocabulary *vocabulary, const GArray *a, const GArray *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Vocabulary, vocabulary_free)
