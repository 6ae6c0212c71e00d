package io.widestat.engine.internal.input.genotypes;

import static io.widestat.kernels.internal.arrays.PackedGenotypes.MISSING;
import static io.widestat.kernels.internal.arrays.PackedGenotypes.PER_WORD;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the sample columns of the current record of a VCF file, for one ALT allele at a time. */
final class VcfCalls {
  /**
   * The places of the keys in FORMAT, or −1 for one that it lacks.
   *
   * @param depth that of DP, or else AD. An imputed call, beside DS, needs no reads.
   * @param length that of LEN, the length of a reference block in VCF 4.5
   */
  record Format(String text, int genotype, int dosage, int depth, int length) {
    static Format of(String text) {
      List<String> keys = List.of(text.split(":", -1));
      int depth = keys.contains("DS") ? -1 : keys.indexOf(keys.contains("DP") ? "DP" : "AD");
      return new Format(text, keys.indexOf("GT"), keys.indexOf("DS"), depth, keys.indexOf("LEN"));
    }
  }

  /** The ways in which a call may differ from what it says. Each is told once. */
  private enum Reading {
    HAPLOID("haploid calls count as homozygous, from 0 to 2, as in PLINK"),
    HALF("calls with one unknown allele, such as ./1, are missing"),
    NO_READS("calls without reads (DP = 0) are missing"),
    NO_DOSAGE("where DS is left out, GT gives the dosage, as in PLINK");

    private final String note;

    Reading(String note) {
      this.note = note;
    }
  }

  private final LineCursor lines;
  private final List<String> samples;
  private final TextFile file;
  private final NumberParser numbers = new NumberParser(',');
  private final Set<Reading> told = EnumSet.noneOf(Reading.class);

  /** For each sample, the last position of its latest reference block on this chromosome. */
  private long @Nullable [] blockEnds;

  private Format format = Format.of("");
  private byte[] bytes = {};
  private int first;
  private int end;
  private int alleles;
  private long position;

  VcfCalls(LineCursor lines, List<String> samples, TextFile file) {
    this.lines = lines;
    this.samples = samples;
    this.file = file;
    numbers.learn(List.of(List.of("0.5")));
  }

  /** Turns to the current line, whose samples start at {@code from}, with so many ALT alleles. */
  void start(Format keys, int from, int listed, long basePair) {
    format = keys;
    bytes = lines.bytes();
    first = from;
    alleles = listed;
    position = basePair;
    // An editor may leave space at the end of a line.
    end = lines.end();
    while (end > from && (bytes[end - 1] == ' ' || bytes[end - 1] == '\t')) {
      end--;
    }
  }

  void endBlocks() {
    blockEnds = null;
  }

  /** Notes the reference blocks that start at this record. The calls within are left missing. */
  void startBlocks() {
    long[] ends = blockEnds == null ? new long[samples.size()] : blockEnds;
    for (int i = 0, at = first; i < ends.length; i++, at = endOfSample(at) + 1) {
      int from = seek(checked(at, i), format.length());
      double length = from < 0 ? Double.NaN : numbers.plain(bytes, from, endOf(from, ':'));
      if (length > 0 && call(at, i, 0) == 2 && !lacksReads(seek(at, format.depth()))) {
        ends[i] = position + (long) length - 1;
      }
    }
    blockEnds = ends;
  }

  /** Returns the packed counts of an allele, which has a number from 1. */
  int[] genotypes(int allele) {
    int n = samples.size();
    int[] codes = new int[PackedGenotypes.words(n)];
    boolean usual = format.genotype() == 0 && allele == 1 && alleles > 0;
    int depth = format.depth();
    int at = first;
    for (int i = 0; i < n; i++) {
      int code = usual && at + 3 < end ? usualCall(bytes, at) : -1;
      if (code >= 0) {
        at += 3;
      } else {
        code = call(checked(at, i), i, allele);
      }
      if (depth >= 0) {
        int reads = seek(at, depth);
        code = code != MISSING && lacksReads(reads) ? MISSING : code;
        at = Math.max(at, reads);
      }
      codes[i / PER_WORD] |= code << (2 * (i % PER_WORD));
      at = endOfSample(at) + 1;
    }
    checkNoMore(at);
    return codes;
  }

  /** Returns the count of a diploid call of the alleles 0 and 1, or −1 for any other. */
  private static int usualCall(byte[] bytes, int at) {
    int first = bytes[at] - '0';
    int second = bytes[at + 2] - '0';
    byte between = bytes[at + 1];
    byte after = bytes[at + 3];
    return ((first | second) & ~1) == 0
            && (between == '/' || between == '|')
            && (after == '\t' || after == ':')
        ? first + second
        : -1;
  }

  /** Some joint callers write 0/0 for a sample that has no read at the site. */
  private boolean lacksReads(int from) {
    if (from < 0 || from == end || bytes[from] != '0') {
      return false;
    }
    for (int at = from, to = endOf(from, ':'); at < to; at++) {
      if (bytes[at] != '0' && bytes[at] != ',') {
        return false;
      }
    }
    tell(Reading.NO_READS);
    return true;
  }

  /** Returns the code of any call. Since VCF 4.4 the first allele may have a mark of phase too. */
  private int call(int column, int sample, int allele) {
    int from = seek(column, format.genotype());
    if (from < 0) {
      return uncalled(sample);
    }
    int to = endOf(from, ':');
    int ploidy = 0;
    int unknown = 0;
    int count = 0;
    for (int at = from < to && isSeparator(bytes[from]) ? from + 1 : from; at <= to; at++) {
      int start = at;
      int index = 0;
      for (; at < to && at - start < 6 && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
        index = 10 * index + bytes[at] - '0';
      }
      if (at == start && at < to && bytes[at] == '.') {
        at++;
        unknown++;
      }
      if (at == start || (at < to && !isSeparator(bytes[at]))) {
        throw refusal(sample, from, "is no genotype; write it as 0/1, 0|1, 1 or ./.");
      }
      if (index > alleles) {
        throw refusal(sample, from, "names an allele that ALT does not list; correct the record");
      }
      ploidy++;
      count += index == allele ? 1 : 0;
    }
    if (unknown == ploidy) {
      return allele == 0 ? MISSING : uncalled(sample);
    }
    if (ploidy > 2) {
      throw refusal(
          sample, from, "has more than two alleles; give polyploids as DS, with {@option dosage}");
    }
    if (unknown > 0 || ploidy == 1) {
      tell(unknown > 0 ? Reading.HALF : Reading.HAPLOID);
    }
    return unknown > 0 ? MISSING : ploidy == 1 ? 2 * count : count;
  }

  private int uncalled(int sample) {
    return blockEnds != null && blockEnds[sample] >= Math.max(1, position) ? 0 : MISSING;
  }

  private static boolean isSeparator(byte b) {
    return b == '/' || b == '|';
  }

  /** Writes the dosages of an allele from a place on, NaN where one is missing. */
  void dosages(int allele, double[] into, int place) {
    int at = first;
    for (int i = 0; i < samples.size(); i++) {
      int from = seek(checked(at, i), format.dosage());
      double value = from < 0 ? Double.NaN : dosage(from, i, allele);
      if (Double.isNaN(value)) {
        int code = call(at, i, allele);
        if (code != MISSING && !lacksReads(seek(at, format.depth()))) {
          tell(Reading.NO_DOSAGE);
          value = code;
        }
      } else if (isHaploid(seek(at, format.genotype()))) {
        if (value > 1) {
          throw refusal(i, from, "is above 1 for a haploid call; write the call as diploid");
        }
        tell(Reading.HAPLOID);
        value *= 2;
      }
      into[place + i] = value;
      at = endOfSample(Math.max(at, from)) + 1;
    }
    checkNoMore(at);
  }

  private boolean isHaploid(int call) {
    // The first byte is an allele, or a mark of phase that separates nothing.
    for (int at = call + 1; call >= 0 && at < end && bytes[at] != ':' && bytes[at] != '\t'; at++) {
      if (isSeparator(bytes[at])) {
        return false;
      }
    }
    return call >= 0;
  }

  private double dosage(int from, int sample, int allele) {
    int to = endOf(from, ':');
    int start = from;
    int listed = 1;
    for (int at = from; at < to; at++) {
      start = bytes[at] == ',' && ++listed == allele ? at + 1 : start;
    }
    if (listed != Math.max(1, alleles) && !isDot(from, to)) {
      throw refusal(sample, from, "is not one dosage for each ALT allele; correct the record");
    }
    int stop = listed == 1 ? to : Math.min(to, endOf(start, ','));
    double value = numbers.plain(bytes, start, stop);
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY) && !isDot(start, stop)) {
      throw refusal(sample, from, "is no dosage; write a number from 0 up, or . for none");
    }
    return isDot(start, stop) ? Double.NaN : value;
  }

  private boolean isDot(int from, int to) {
    return to == from + 1 && bytes[from] == '.';
  }

  private void tell(Reading reading) {
    if (told.add(reading)) {
      file.note(reading.note);
    }
  }

  /** Returns where the value of a key starts, or −1 if FORMAT or the sample leaves it out. */
  private int seek(int column, int key) {
    int at = key < 0 ? -1 : column;
    for (int i = 0; i < key && at >= 0; i++) {
      at = endOf(at, ':');
      at = at < end && bytes[at] == ':' ? at + 1 : -1;
    }
    return at;
  }

  /** Returns the place of the next separator, or else the end of the sample. */
  private int endOf(int from, char separator) {
    int at = from;
    while (at < end && bytes[at] != separator && bytes[at] != '\t') {
      at++;
    }
    return at;
  }

  private int endOfSample(int from) {
    return endOf(from, '\t');
  }

  /** Returns the start of a sample's column, once it is seen to have one. */
  private int checked(int at, int sample) {
    if (at >= end) {
      throw wrongWidth(sample);
    }
    if (bytes[at] == '\t') {
      throw refusal(sample, at, "is empty; write . for a missing call");
    }
    return at;
  }

  private void checkNoMore(int at) {
    if (at < end) {
      throw wrongWidth(samples.size() + lines.decode(at, end).split("\t", -1).length);
    }
  }

  private Refusal wrongWidth(int found) {
    return lines.refusal(
        "the record has %s where the #CHROM line lists %s; the file may be cut short, or have the header of another"
            .formatted(ReaderMessages.count(found, "sample"), samples.size()));
  }

  private Refusal refusal(int sample, int from, String problem) {
    String value = ReaderMessages.quote(lines.decode(from, endOf(from, ':')));
    return new Refusal(
        "%s, sample %s: %s %s"
            .formatted(lines.place(), ReaderMessages.quote(samples.get(sample)), value, problem));
  }
}
