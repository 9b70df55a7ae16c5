// Nudges symbols apart until none hides another, as spacing.py does for print.
// Boxes are [left, top, right, bottom], in symbol widths.
window.hytaskerSpacing = (() => {
  const STEP = 0.25, CELL = 2, rings = [];

  // The [x, y] moves longer than `number` - 1 and at most `number` widths, shortest first. Outer rings are coarser.
  function ring(number) {
    const step = number < 3 ? STEP : 2 * STEP, moves = [];
    for (let y = -number; y <= number; y += step) for (let x = -number; x <= number; x += step) moves.push([x, y]);
    const length = (move) => Math.hypot(...move);
    return moves.filter((move) => length(move) > number - 1 && length(move) <= number).sort((a, b) => length(a) - length(b));
  }

  // The keys of the grid cells that a box touches. The grid is a spatial hash, with cells CELL widths a side.
  function cellsOf([left, top, right, bottom]) {
    const keys = [];
    for (let x = Math.floor(left / CELL); x * CELL <= right; x++) {
      for (let y = Math.floor(top / CELL); y * CELL <= bottom; y++) keys.push(x * 1e7 + y);
    }
    return keys;
  }

  // Gives each box in turn the shortest move that clears it of the obstacles and of the boxes before it.
  function nudges(boxes, obstacles) {
    const cells = new Map();
    const take = (box) => cellsOf(box).forEach((key) => cells.get(key)?.push(box) ?? cells.set(key, [box]));
    const isFree = (a) => !cellsOf(a).some((key) =>
      cells.get(key)?.some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]));
    obstacles.forEach(take);
    return boxes.map((box) => {
      const moved = (move) => box.map((edge, at) => edge + move[at % 2]);
      for (let number = 0; ; number++) {
        const move = (rings[number] ??= ring(number)).find((move) => isFree(moved(move)));
        if (move) return take(moved(move)), move;
      }
    });
  }

  return { nudges };
})();
