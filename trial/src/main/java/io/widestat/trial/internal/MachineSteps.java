package io.widestat.trial.internal;

import io.widestat.trial.internal.Step.Row;
import java.nio.file.Files;
import java.util.List;

/** The first steps: what the machine has, and which of its devices work at all. */
final class MachineSteps {
  private final Children children;
  private final boolean rehearsal;
  private String description = "";

  MachineSteps(Children children, boolean rehearsal) {
    this.children = children;
    this.rehearsal = rehearsal;
  }

  /** Returns the devices and the versions, once {@link #describe} has run. */
  String description() {
    return description;
  }

  /** It also lets the launcher prepare its quick start, which no job should be timed with. */
  Step describe(List<String> devices) {
    return new Step(
        "machine",
        "list the devices",
        "all",
        5,
        deadline -> {
          description = children.widestat(deadline, "--version").out();
          description +=
              children
                  .run(deadline, children.inArchive("trial/machine").toString(), List.of())
                  .out();
          String listed = children.widestat(deadline, "devices --format tsv").out();
          description += listed;
          if (!listed.contains("vector kernels")) {
            throw new Step.Failed("the CPU lacks its vector kernels, so no speed-up would be fair");
          }
          for (String device : devices) {
            List<String> usable =
                listed.lines().filter(row -> row.matches(device + ":.*\ttrue\t.*")).toList();
            if (!rehearsal
                && !usable.isEmpty()
                && usable.stream().allMatch(row -> row.contains("(not a GPU)"))) {
              throw new Step.Failed(device + " has only a processor, and no GPU");
            }
          }
          return Row.only(Double.NaN, "");
        });
  }

  /** The list starts every driver in one process, so it cannot tell which one has crashed. */
  Step open(String device) {
    return new Step(
        "machine",
        "open the device",
        device,
        10,
        deadline -> {
          Files.writeString(children.file("tiny.csv"), "id,x,y\na,1.5,2\nb,3,5.5\nc,8,13\n");
          String command = "distance tiny.csv --samples-in rows --device " + device;
          return Row.only(children.widestat(deadline, command).seconds(), "");
        });
  }
}
