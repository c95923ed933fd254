#pragma once

#include <gecode/int.hh>

// Constraints on a subgraph, with MiniZinc's names. Edge e joins `from[e]` and `to[e]`, and nodes count from 0. `nodes`
// and `edges` say which are chosen, and a chosen edge has both its ends chosen. In the forms with a `d`, and in `dag`,
// an edge leads from the one to the other.
//
// Each throws Gecode's `ArgumentSizeMismatch` unless `from`, `to` and `edges` are equally long, and its `OutOfLimits`
// if an edge names no node.
namespace foothold {

struct Subgraph {
  Gecode::IntArgs from;
  Gecode::IntArgs to;
  Gecode::BoolVarArgs nodes;
  Gecode::BoolVarArgs edges;
};

/// Some chosen node reaches all others.
void connected(Gecode::Home home, const Subgraph& graph);
void dconnected(Gecode::Home home, const Subgraph& graph);

/// `root` is chosen, and reaches all others.
void reachable(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root);
void dreachable(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root);

/// The same, each in only one way.
void tree(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root);
void dtree(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root);

/// It is one path, on which no node comes twice.
void path(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& source, const Gecode::IntVar& sink);
void dpath(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& source, const Gecode::IntVar& sink);

/// It has no cycle.
void dag(Gecode::Home home, const Subgraph& graph);

}  // namespace foothold
