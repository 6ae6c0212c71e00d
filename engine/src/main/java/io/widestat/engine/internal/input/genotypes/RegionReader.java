package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.genotypes.Regions.Interval;
import io.widestat.engine.internal.input.genotypes.Regions.Layout;
import io.widestat.engine.internal.input.sets.SetFile;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads BED, GTF and GFF3. BED counts from 0 and leaves out its end; the others count from 1 and
 * include it. Only here do the two differ.
 */
final class RegionReader {
  private static final Pattern SPACES = Pattern.compile(" +");

  private static final Pattern QUOTED = Pattern.compile("^\"(.*)\"$");

  /** About what an interval takes, with its name and its set. */
  private static final double INTERVAL_BYTES = 600;

  /** A gene, or the lines of a BED file that share a name. */
  private static final class Locus {
    String name = "";
    final List<Interval> intervals = new ArrayList<>();

    /** The span of each transcript, which stand in where a GTF file has no line for the gene. */
    final Map<String, Interval> transcripts = new LinkedHashMap<>();
  }

  private final TextFile file;
  private final LineCursor lines;
  private final Map<String, Locus> byId = new LinkedHashMap<>();

  /** The chromosome of each accession, from the region lines of NCBI's GFF3. */
  private final Map<String, String> chromosomes = new HashMap<>();

  private long held;

  private RegionReader(TextFile file, LineCursor lines) {
    this.file = file;
    this.lines = lines;
  }

  static Regions read(TextFile file, Layout layout) {
    try (LineCursor lines = file.take()) {
      RegionReader reader = new RegionReader(file, lines);
      while (lines.next()) {
        String line = lines.text();
        if (line.equals("##FASTA")) {
          // A compressed file's checksum comes at its end.
          lines.skip(Long.MAX_VALUE);
          break;
        }
        if (isHeader(line)) {
          continue;
        }
        switch (layout) {
          case BED -> reader.bed(line);
          case GTF -> reader.gtf(reader.nineFields(line));
          case GFF3 -> reader.gff3(reader.nineFields(line));
        }
      }
      return reader.build(layout);
    }
  }

  static boolean isHeader(String line) {
    return line.isEmpty()
        || line.startsWith("#")
        || line.startsWith("track ")
        || line.startsWith("browser ");
  }

  private void bed(String line) {
    String[] fields = line.indexOf('\t') >= 0 ? line.split("\t", 5) : SPACES.split(line, 5);
    if (fields.length < 3) {
      throw lines.refusal(
          "a BED line has a chromosome, a start and an end, and then perhaps a name, with tabs between");
    }
    Arrays.setAll(fields, f -> QUOTED.matcher(fields[f].strip()).replaceFirst("$1"));
    if (byId.isEmpty() && fields[1].matches("(?i)(chrom|tx)?start")) {
      return;
    }
    Interval interval = interval(fields, 1, 1);
    String name = fields.length > 3 ? fields[3] : "";
    String id = name.isEmpty() || name.equals(".") ? interval.toString() : name;
    region(id).intervals.add(interval);
    hold();
  }

  private String[] nineFields(String line) {
    String[] fields = line.split("\t", 9);
    if (fields.length < 9) {
      throw lines.refusal(
          "the line has "
              + ReaderMessages.count(fields.length, "field")
              + " where GTF and GFF3 have nine, with tabs between; the file may be cut short");
    }
    return fields;
  }

  private void gtf(String[] fields) {
    Interval interval = interval(fields, 3, 0);
    String id = attribute(fields[8], "gene_id", ' ');
    if (id.isEmpty()) {
      if (fields[2].equals("gene") || fields[2].equals("exon")) {
        throw lines.refusal("the line has no gene_id, which GTF requires; add it, or give GFF3");
      }
      return;
    }
    Locus gene = region(id);
    if (gene.name.isEmpty()) {
      gene.name = attribute(fields[8], "gene_name", ' ');
    }
    if (fields[2].equals("gene")) {
      gene.intervals.add(interval);
      hold();
    } else if (gene.intervals.isEmpty()) {
      String transcript = fields[0] + "\t" + attribute(fields[8], "transcript_id", ' ');
      if (gene.transcripts.merge(transcript, interval, RegionReader::span).equals(interval)) {
        hold();
      }
    }
  }

  private static Interval span(Interval a, Interval b) {
    return new Interval(
        a.chromosome(), Math.min(a.first(), b.first()), Math.max(a.last(), b.last()));
  }

  private void gff3(String[] fields) {
    Interval interval = interval(fields, 3, 0);
    String type = fields[2];
    if (type.equals("region")) {
      String chromosome = attribute(fields[8], "chromosome", '=');
      switch (attribute(fields[8], "genome", '=')) {
        case "chromosome" ->
            chromosomes.put(fields[0], chromosome.isEmpty() ? fields[0] : chromosome);
        case "mitochondrion" -> chromosomes.put(fields[0], "MT");
        default -> {}
      }
    }
    if (!(type.equals("gene") || type.equals("pseudogene") || type.endsWith("_gene"))) {
      return;
    }
    String id = unescape(attribute(fields[8], "ID", '='));
    Locus gene = region(id.isEmpty() ? interval.toString() : id.replaceFirst("^gene[:-]", ""));
    String name = attribute(fields[8], "gene_name", '=');
    gene.name = unescape(name.isEmpty() ? attribute(fields[8], "Name", '=') : name);
    gene.intervals.add(interval);
    hold();
  }

  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8)
          .replaceAll("\\p{Cntrl}", " ");
    } catch (IllegalArgumentException e) {
      // Some programs leave a percent sign as it is.
      return text;
    }
  }

  /** Returns the value of an attribute without its quotes, or nothing. */
  private static String attribute(String attributes, String key, char assignment) {
    String wanted = key + assignment;
    for (int at = attributes.indexOf(wanted); at >= 0; at = attributes.indexOf(wanted, at + 1)) {
      if (at == 0 || attributes.charAt(at - 1) == ';' || attributes.startsWith("; ", at - 2)) {
        int from = at + wanted.length();
        boolean quoted = attributes.startsWith("\"", from);
        int to = quoted ? attributes.indexOf('"', ++from) : attributes.indexOf(';', from);
        return attributes.substring(from, to < 0 ? attributes.length() : to).strip();
      }
    }
    return "";
  }

  /** Reads a start and an end, and adds {@code shift} to the start. */
  private Interval interval(String[] fields, int column, int shift) {
    String start = fields[column].strip();
    String end = fields[column + 1].strip();
    long first = BasePairs.parse(start);
    long last = BasePairs.parse(end);
    if (first < 0 || last < 0) {
      throw lines.refusal(
          "the start and the end are "
              + ReaderMessages.some(List.of(start, end))
              + "; write them as whole numbers, or put # before a header");
    }
    if (first > last) {
      throw lines.refusal(
          "the start lies after the end; give the lower one first on either strand");
    }
    String chromosome = fields[0].strip();
    return new Interval(chromosomes.getOrDefault(chromosome, chromosome), first + shift, last);
  }

  private Locus region(String id) {
    return byId.computeIfAbsent(id, key -> new Locus());
  }

  private void hold() {
    if (++held % 4096 == 0) {
      Memory.require(INTERVAL_BYTES * held, "holding the first regions of " + file.name());
    }
  }

  private Regions build(Layout layout) {
    if (byId.isEmpty()) {
      throw new Refusal(
          file.name()
              + (layout == Layout.GFF3
                  ? " has no line of the type gene; give other features as BED"
                  : " holds no region; check that it is complete"));
    }
    Map<String, Integer> uses = new HashMap<>();
    byId.forEach(
        (id, region) -> uses.merge(region.name.isEmpty() ? id : region.name, 1, Integer::sum));
    List<Interval> intervals = new ArrayList<>();
    Map<String, int[]> sets = new LinkedHashMap<>();
    List<String> scattered = new ArrayList<>();
    byId.forEach(
        (id, region) -> {
          int first = intervals.size();
          intervals.addAll(
              region.intervals.isEmpty() ? region.transcripts.values() : region.intervals);
          String name =
              region.name.isEmpty()
                  ? id
                  : uses.getOrDefault(region.name, 0) > 1
                      ? region.name + " (" + id + ")"
                      : region.name;
          sets.put(name, IntStream.range(first, intervals.size()).toArray());
          String chromosome = intervals.get(first).chromosome();
          if (intervals.subList(first, intervals.size()).stream()
              .anyMatch(other -> !other.chromosome().equals(chromosome))) {
            scattered.add(name);
          }
        });
    if (!scattered.isEmpty()) {
      file.note(
          "regions of one name on several chromosomes make one set: "
              + ReaderMessages.some(scattered));
    }
    List<String> members = intervals.stream().map(Interval::toString).toList();
    return new Regions(
        new SetFile(file.name(), layout.name(), members, Map.of(), sets, Map.of(), file.messages()),
        intervals);
  }
}
