// Times LEMON's maximum matching of a graph on n vertices: matching EDGES N.
// EDGES holds pairs of 32-bit integers. Prints the seconds and the number of pairs.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : nullptr;
  if (!file) return 1;
  lemon::SmartGraph graph;
  for (int left = atoi(argv[2]); left > 0; left--) graph.addNode();
  for (int32_t ends[2]; fread(ends, sizeof ends, 1, file) == 1;)
    graph.addEdge(graph.nodeFromId(ends[0]), graph.nodeFromId(ends[1]));

  auto start = std::chrono::steady_clock::now();
  lemon::MaxMatching<lemon::SmartGraph> matching(graph);
  matching.run();
  std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  printf("%f %d\n", taken.count(), matching.matchingSize());
}
