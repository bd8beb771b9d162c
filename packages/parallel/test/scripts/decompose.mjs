// One rank: decomposes each matrix of the JSON in its argument, and writes its results and its sums to a file.
import { writeFileSync } from "node:fs";
import { rowRange, svdOnRanks, withMpi } from "@hra/parallel";

await withMpi((world) => {
  const reports = JSON.parse(process.argv[2]).map((rows) => {
    const own = rows.slice(...rowRange(rows.length, world));
    const lengths = [];
    const sum = (values) => {
      lengths.push(values.length);
      world.sum(values);
    };
    svdOnRanks({ ...world, sum }, own);
    const { values, accuracy, U, V } = svdOnRanks(world, own, { vectors: true });
    return { values: [...values], accuracy, U, V, lengths };
  });
  writeFileSync(`rank-${world.rank}.json`, JSON.stringify(reports));
});
