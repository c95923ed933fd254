// Constraints on a subgraph. Each takes `(from, to, nodes, edges)` and then any nodes that it names, all counted from
// 0.

#include <foothold/graphs.hpp>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

template <class... Nodes>
void add_graph(Catalog& catalog, const std::string& name,
               void (*post)(Gecode::Home, const Subgraph&, const Nodes&...)) {
  constexpr int first_node = 4;
  catalog.add("foothold_" + name, first_node + sizeof...(Nodes), [post](Builder& builder, const Call& call) {
    call.require_same_length({0, 1, 3});
    const Subgraph graph{call.integers(0), call.integers(1), call.bool_vars(2), call.bool_vars(3)};
    [&]<int... I>(std::integer_sequence<int, I...>) { post(builder.home(), graph, call.int_var(first_node + I)...); }
    (std::make_integer_sequence<int, sizeof...(Nodes)>());
  });
}

}  // namespace

void add_graphs(Catalog& catalog) {
  add_graph(catalog, "connected", foothold::connected);
  add_graph(catalog, "dconnected", foothold::dconnected);
  add_graph(catalog, "reachable", foothold::reachable);
  add_graph(catalog, "dreachable", foothold::dreachable);
  add_graph(catalog, "tree", foothold::tree);
  add_graph(catalog, "dtree", foothold::dtree);
  add_graph(catalog, "path", foothold::path);
  add_graph(catalog, "dpath", foothold::dpath);
  add_graph(catalog, "dag", foothold::dag);
}

}  // namespace foothold::models::flatzinc
