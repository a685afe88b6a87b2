"""Where in its stem each segment of a one-level word is heard.

The word's path is run beside the enriched base, whose states know their place in the stem. A
breadth-first search of that product takes time linear in base × words × the word's length.
"""

from __future__ import annotations

from collections.abc import Iterator

from morphkit.core import graphs
from morphkit.fst.lattices import Labels
from morphkit.onelevel.wordform import Wordform
from morphkit.process.alignment import Alignment, with_copies


def alignment_of(wordform: Wordform, stem: Labels, output: Labels) -> Alignment:
    space, words = wordform.system.space, wordform.words(stem)
    base, places = wordform.system.bases.enriched(stem), {0: 0}
    for state, row in enumerate(base.arcs):  # only the stem's own arcs are produced
        places |= {target: places[state] + 1 for _, produced, target in row if produced}
    nodes = graphs.Numbering((0, 0, 0))

    def arcs(node: int) -> Iterator[tuple[tuple[int, bool] | None, int]]:
        here, state, done = nodes.order[node]
        for own, produced, there in base.arcs[here]:
            for symbols, _, target in words.arcs[state]:
                if not (common := space.meet(own, symbols)):
                    continue
                if not (heard := space.segments_in(common)):
                    yield None, nodes[there, target, done]
                elif done < len(output) and output[done] in heard:
                    yield (places[there], produced), nodes[there, target, done + 1]

    def is_end(node: int) -> bool:
        here, state, done = nodes.order[node]
        return here in base.finals and state in words.finals and done == len(output)

    segments = [*filter(None, graphs.shortest_path(0, arcs, is_end)[0])]
    return with_copies([place for place, _ in segments], [read for _, read in segments])
