// Times underwater-enhance's CLAHE and OpenCV's on the same frames, with the same regions and clip limit. They take
// turns, and each gets its best round. OpenCV has no Rayleigh curve, so it does a little less.
//
//   clahe-peer FRAMES WIDTH HEIGHT
//
// FRAMES holds grey pictures of a byte for each pixel. It prints the seconds of CPU and of the clock for a frame.
#include <glib.h>

extern "C" {
#include "clahe.h"
}

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <functional>
#include <opencv2/imgproc.hpp>
#include <vector>

constexpr int kRounds = 9;

struct Best {
  double cpu = 1e9, clock = 1e9;
};

static void
time_round (const std::vector<cv::Mat> &frames, const std::function<void (cv::Mat &)> &enhance, Best &best)
{
  std::vector<cv::Mat> copies;
  for (const cv::Mat &frame : frames)
    copies.push_back (frame.clone ());

  std::clock_t cpu = std::clock ();
  auto start = std::chrono::steady_clock::now ();
  for (cv::Mat &frame : copies)
    enhance (frame);

  std::chrono::duration<double> taken = std::chrono::steady_clock::now () - start;
  best.cpu = std::min (best.cpu, double (std::clock () - cpu) / CLOCKS_PER_SEC / frames.size ());
  best.clock = std::min (best.clock, taken.count () / frames.size ());
}

int
main (int argc, char **argv)
{
  if (argc != 4)
    return 2;

  int width = std::stoi (argv[2]), height = std::stoi (argv[3]);
  std::ifstream file (argv[1], std::ios::binary);
  std::vector<cv::Mat> frames;
  for (cv::Mat frame (height, width, CV_8UC1); file.read (frame.ptr<char> (), frame.total ());)
    frames.push_back (frame.clone ());

  Clahe *ours = clahe_new (&clahe_defaults, width, height, 0, 255);
  auto theirs =
      cv::createCLAHE (clahe_defaults.clip_limit, cv::Size (clahe_defaults.regions, clahe_defaults.regions));
  int cores = cv::getNumThreads ();
  Best our_best, one_thread, all_threads;

  for (int round = 0; round < kRounds; round++) {
    time_round (
        frames, [&] (cv::Mat &frame) { clahe_apply (ours, frame.data, frame.step); }, our_best);
    for (int threads : { 1, cores }) {
      cv::setNumThreads (threads);
      time_round (
          frames, [&] (cv::Mat &frame) { theirs->apply (frame, frame); }, threads == 1 ? one_thread : all_threads);
    }
  }

  std::printf ("{\"cpu\": %g, \"clock\": %g, \"peer_cpu\": %g, \"peer_clock\": %g}\n", our_best.cpu, our_best.clock,
               one_thread.cpu, std::min (one_thread.clock, all_threads.clock));
  clahe_free (ours);
}
