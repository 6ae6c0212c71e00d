package io.widestat.engine.internal.input.genotypes;

import static io.widestat.kernels.internal.arrays.PackedGenotypes.MISSING;
import static io.widestat.kernels.internal.arrays.PackedGenotypes.PER_WORD;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.util.List;

/** Reads the sample columns of the current record of a VCF file, for one ALT allele at a time. */
final class VcfCalls {
  private final LineCursor lines;
  private final List<String> samples;
  private final ReaderMessages messages;
  private final String file;
  private final NumberParser numbers = new NumberParser(',');
  private boolean haploidSeen;
  private boolean halfCallSeen;

  VcfCalls(LineCursor lines, List<String> samples, ReaderMessages messages, String file) {
    this.lines = lines;
    this.samples = samples;
    this.messages = messages;
    this.file = file;
    numbers.learn(List.of(List.of("0.5")));
  }

  /**
   * Returns the packed counts of an allele.
   *
   * @param from where the first sample starts in the line
   * @param key the place of GT in FORMAT
   * @param allele its number, from 1
   * @param alleles how many ALT lists
   */
  int[] genotypes(int from, int key, int allele, int alleles) {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    int n = samples.size();
    int[] codes = new int[PackedGenotypes.words(n)];
    boolean usual = key == 0 && allele == 1 && alleles > 0;
    int at = from;
    for (int i = 0; i < n; i++) {
      int code = usual && at + 3 < end ? usualCall(bytes, at) : -1;
      if (code >= 0) {
        at = endOf(bytes, at + 3, end, '\t') + 1;
      } else {
        int stop = endOfSample(at, i);
        int start = subfield(at, stop, key, ':');
        code =
            start < 0 ? MISSING : call(start, endOf(bytes, start, stop, ':'), i, allele, alleles);
        at = stop + 1;
      }
      codes[i / PER_WORD] |= code << (2 * (i % PER_WORD));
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

  /** Returns the code of any call. Since VCF 4.4 the first allele may have a mark of phase too. */
  private int call(int from, int to, int sample, int allele, int alleles) {
    byte[] bytes = lines.bytes();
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
        throw refusal(sample, from, to, "is no genotype; write it as 0/1, 0|1, 1 or ./.");
      }
      if (index > alleles) {
        throw refusal(
            sample, from, to, "names an allele that ALT does not list; correct the record");
      }
      ploidy++;
      count += index == allele ? 1 : 0;
    }
    if (unknown == ploidy) {
      return MISSING;
    }
    if (ploidy > 2) {
      throw refusal(
          sample, from, to, "has more than two alleles; give polyploids as DS, with --dosage");
    }
    if (unknown > 0 && !halfCallSeen) {
      halfCallSeen = true;
      messages.note(file + ": calls with one unknown allele, such as ./1, are missing");
    }
    if (ploidy == 1 && !haploidSeen) {
      haploidSeen = true;
      messages.note(file + ": haploid calls count as homozygous, 0 or 2, as in PLINK");
    }
    return unknown > 0 ? MISSING : ploidy == 1 ? 2 * count : count;
  }

  private static boolean isSeparator(byte b) {
    return b == '/' || b == '|';
  }

  /** Writes the dosages of an allele, NaN where one is missing. See {@link #genotypes}. */
  void dosages(int from, int key, int allele, int alleles, double[] into, int first) {
    byte[] bytes = lines.bytes();
    int at = from;
    for (int i = 0; i < samples.size(); i++) {
      int stop = endOfSample(at, i);
      int start = subfield(at, stop, key, ':');
      into[first + i] =
          start < 0
              ? Double.NaN
              : dosage(start, endOf(bytes, start, stop, ':'), i, allele, alleles);
      at = stop + 1;
    }
    checkNoMore(at);
  }

  private double dosage(int from, int to, int sample, int allele, int alleles) {
    if (isDot(from, to)) {
      return Double.NaN;
    }
    byte[] bytes = lines.bytes();
    int last = subfield(from, to, alleles - 1, ',');
    if (last < 0 || endOf(bytes, last, to, ',') < to) {
      throw refusal(sample, from, to, "is not one dosage for each ALT allele; correct the record");
    }
    int start = subfield(from, to, allele - 1, ',');
    int stop = endOf(bytes, start, to, ',');
    if (isDot(start, stop)) {
      return Double.NaN;
    }
    double value = numbers.plain(bytes, start, stop);
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw refusal(sample, from, to, "is no dosage; write a number from 0 up, or . for none");
    }
    return value;
  }

  private boolean isDot(int from, int to) {
    return to == from + 1 && lines.bytes()[from] == '.';
  }

  /** Returns where a part of a list starts, or −1 if the list is shorter. */
  private int subfield(int from, int to, int index, char separator) {
    int at = from;
    for (int i = 0; i < index && at <= to; i++) {
      at = endOf(lines.bytes(), at, to, separator) + 1;
    }
    return at <= to ? at : -1;
  }

  private static int endOf(byte[] bytes, int from, int to, char separator) {
    int at = from;
    while (at < to && bytes[at] != separator) {
      at++;
    }
    return at;
  }

  private int endOfSample(int at, int sample) {
    if (at >= lines.end()) {
      throw wrongWidth(sample);
    }
    int stop = endOf(lines.bytes(), at, lines.end(), '\t');
    if (stop == at) {
      throw refusal(sample, at, at, "is empty; write . for a missing call");
    }
    // An editor may leave space at the end of a line.
    return stop == lines.end() && lines.bytes()[stop - 1] == ' ' ? stop - 1 : stop;
  }

  private void checkNoMore(int at) {
    String rest = at < lines.end() ? lines.decode(at, lines.end()).strip() : "";
    if (!rest.isEmpty()) {
      throw wrongWidth(samples.size() + rest.split("\t", -1).length);
    }
  }

  private Refusal wrongWidth(int found) {
    return lines.refusal(
        "the record has "
            + ReaderMessages.count(found, "sample")
            + " where the #CHROM line lists "
            + samples.size()
            + "; the file may be cut short, or have the header of another");
  }

  private Refusal refusal(int sample, int from, int to, String problem) {
    return new Refusal(
        lines.place()
            + ", sample "
            + ReaderMessages.quote(samples.get(sample))
            + ": "
            + ReaderMessages.quote(lines.decode(from, to))
            + " "
            + problem);
  }
}
