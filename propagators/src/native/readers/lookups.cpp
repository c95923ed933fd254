// Gecode's `element`, `member`, tables and automata.
#include <gecode/int/element.hh>
#include <gecode/int/extensional.hh>
#include <gecode/int/member.hh>

#include <map>

#include "constraints/element/element.hpp"
#include "constraints/element/member.hpp"
#include "constraints/extensional/mdd.hpp"
#include "constraints/extensional/reified_table.hpp"
#include "constraints/extensional/table.hpp"
#include "native/readers/reader_table.hpp"

namespace foothold::detail::native {
namespace {

namespace Extensional = Gecode::Int::Extensional;

/// Gecode keeps only the entries that the index can still choose. Any of them will do for the others.
template <class Propagator>
void read_element(Reading& r, const Propagator& p, Gecode::IntPropLevel level) {
  Terms entries(p.iv[p.iv.size() - 1].idx + 1, r(p.iv[0].view));
  for (int i = 0; i < p.iv.size(); ++i) entries[p.iv[i].idx] = r(p.iv[i].view);
  r.add(std::make_shared<ElementRule>(entries.size(), level), entries + Terms{r(p.x0), r(p.x1)});
}

int first_tuple_in(const Extensional::BitSetData& word, unsigned int place) {
  return static_cast<int>(place * Extensional::BitSetData::bpb + word.next());
}
template <class Index>
int some_live_tuple(const Extensional::BitSet<Index>& live) {
#if GECODE_VERSION_NUMBER < 600400
  return first_tuple_in(live._bits[0], live._index[0]);
#else
  return first_tuple_in(live._word_bits[0], live._word_index[0]);
#endif
}
template <unsigned int words>
int some_live_tuple(const Extensional::TinyBitSet<words>& live) {
  unsigned int place = 0;
  while (live._bits[place].none()) ++place;
  return first_tuple_in(live._bits[place], place);
}

/// Only the open variables have advisors, each of which points into the ranges of its column. In the other columns,
/// every tuple that is still alive has the variable's value.
template <class View, bool allowed>
void read_table(Reading& r, const Extensional::Compact<View, allowed>& p, int live_tuple) {
  Terms x;
  for (int column = 0; column < p.ts.arity(); ++column) x.push_back(constant(p.ts[live_tuple][column]));
  for (Gecode::Advisors each(p.c); each(); ++each) {
    int column = 0;
    while (each.advisor().fst() > p.ts.lst(column)) ++column;
    x[column] = r(each.advisor().view());
  }
  r.add(std::make_shared<TableRule>(p.ts, allowed), x);
}

template <class X>
void add_tables(ReaderTable& table) {
  using Extensional::BitSet;
  using Extensional::TinyBitSet;
  for_types(
      [&]<class Live>() {
        const auto plain = [](Reading& r, const auto& p) {
          p.table.empty() ? r.refuse() : read_table(r, p, some_live_tuple(p.table));
        };
        on<Extensional::PosCompact<X, Live>>(table, plain);
        on<Extensional::NegCompact<X, Live>>(table, plain);
        for_types(
            [&]<class B, class Mode>() {
              on<Extensional::ReCompact<X, Live, B, Mode::value>>(table, [](Reading& r, const auto& p) {
                r.add(rule_for(ReifiedTable{p.ts, true, Mode::value}), r(p.y) + Terms{r(p.b)});
              });
            },
            BoolViews(), Modes());
      },
      Types<TinyBitSet<1>, TinyBitSet<2>, TinyBitSet<3>, TinyBitSet<4>, BitSet<unsigned char>, BitSet<unsigned short>,
            BitSet<unsigned int>>());
}

/// Gecode keeps an automaton unrolled, with just the edges that lie on a path to a final state. So the first layer has
/// one state. The states of each layer are numbered anew, without those that have lost their edges.
template <class Propagator>
void read_layers(Reading& r, const Propagator& p) {
  Terms x;
  std::vector<std::vector<MddRule::Edge>> layers;
  std::map<int, int> before;
  for (const auto& layer : std::span(p.layers, p.n)) {
    std::map<int, int> after;
    layers.emplace_back();
    for (const auto& support : std::span(layer.support, layer.size)) {
      for (const auto& edge : std::span(support.edges, support.n_edges))
        layers.back().push_back(
            {before[edge.i_state], support.val, after.try_emplace(edge.o_state, after.size()).first->second});
    }
    before = std::move(after);
    x.push_back(r(layer.x));
  }
  r.add(std::make_shared<MddRule>(std::move(layers)), x);
}

template <class X>
void add_automata(ReaderTable& table) {
  const Types<unsigned char, unsigned short, unsigned int> counts;
  for_types(
      [&]<class Symbol, class Degree, class State>() {
        using Graph = Extensional::LayeredGraph<X, Symbol, Degree, State>;
        on<Graph>(table, [](Reading& r, const auto& p) { read_layers(r, p); }).detach =
            [](Gecode::Space& space, Gecode::Propagator& propagator) {
              auto& graph = static_cast<Graph&>(propagator);
              for (Gecode::Advisors each(graph.c); each(); ++each)
                graph.layers[each.advisor().i].x.cancel(space, each.advisor());
            };
      },
      Types<short, int>(), counts, counts);
}

}  // namespace

void add_lookups(ReaderTable& table) {
  using namespace Gecode;
  namespace Element = Int::Element;
  const Types<signed char, short, int> widths;
  for_types(
      [&]<class Result, class Index, class Entry>() {
        on<Element::Int<IntView, Result, Index, Entry>>(table, [](Reading& r, const auto& p) {
          r.add(std::make_shared<LookupRule>(p.c), {r(p.x0), r(p.x1)});
        });
      },
      Types<IntView, BoolView>(), widths, widths);
  for_types(
      [&]<class Entry, class Result>() {
        on<Element::ViewBnd<Entry, IntView, Result>>(table,
                                                     [](Reading& r, const auto& p) { read_element(r, p, IPL_BND); });
        on<Element::ViewDom<Entry, IntView, Result>>(table,
                                                     [](Reading& r, const auto& p) { read_element(r, p, IPL_DOM); });
      },
      Types<IntView, BoolView>(), Types<IntView, BoolView, ConstIntView>());
  on<Element::Pair>(table, [](Reading& r, const auto& p) {
    r.sum({r(p.x0), r(p.x1).times(p.w), r(p.x2).times(-1)}, IRT_EQ, 0, {}, IPL_DOM);
  });

  for_types(
      [&]<class X>() {
        on<Int::Member::Prop<X>>(table, [](Reading& r, const auto& p) {
          r.add(rule_for(Member{}), r(p.x) + constants_in(p.vs) + Terms{r(p.y)});
        });
        for_types(
            [&]<class Mode>() {
              on<Int::Member::ReProp<X, Mode::value>>(table, [](Reading& r, const auto& p) {
                r.add(rule_for(Member{Mode::value}), r(p.x) + constants_in(p.vs) + Terms{r(p.y), r(p.b)});
              });
            },
            Modes());
        add_tables<X>(table);
        add_automata<X>(table);
      },
      Types<IntView, BoolView>());
}

}  // namespace foothold::detail::native
