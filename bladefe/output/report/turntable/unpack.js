// Reads an array that packing.py wrote.
async function unpack({ step, bytes }) {
  const deflated = new Blob([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))]);
  const stream = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const n = planes.length / 4;
  let count = 0;
  return Float64Array.from({ length: n }, (_, i) => {
    const folded = planes[i] | (planes[n + i] << 8) | (planes[2 * n + i] << 16) | (planes[3 * n + i] << 24);
    count += (folded >>> 1) ^ -(folded & 1);
    return count * step;
  });
}
