// Union-find that keeps its memory between uses.
#pragma once

#include <numeric>
#include <vector>

namespace cnavg {

class Partition {
public:
    void reset(int size) {
        parent.resize(size);
        std::iota(parent.begin(), parent.end(), 0);
    }
    int find(int item) {
        while (parent[item] != item) item = parent[item] = parent[parent[item]];
        return item;
    }
    // Whether they were apart.
    bool join(int a, int b) {
        a = find(a), b = find(b);
        parent[a] = b;
        return a != b;
    }

private:
    std::vector<int> parent;
};

}  // namespace cnavg
