package io.widestat.engine.internal.checkpoint;

import io.widestat.engine.internal.result.BlockResults;
import io.widestat.host.internal.analysis.PValue;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Loading;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.resampling.DrawCounts;
import io.widestat.host.internal.resampling.DrawRanks;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A block of a screen as bytes, with every number exact. Part of the stored format. */
public final class BlockCodec {
  private BlockCodec() {}

  public static byte[] encode(BlockResults block) {
    RecordWriter out = new RecordWriter();
    out.each(
        block.results().entrySet(),
        set -> out.count(set.getKey()).each(set.getValue(), result -> write(out, result)));
    out.each(block.ranks().entrySet(), set -> out.count(set.getKey()).counts(set.getValue()));
    out.each(
        block.smallest().entrySet(),
        method -> {
          DrawRanks ranks = method.getValue();
          out.text(method.getKey())
              .count(ranks.observed())
              .counts(ranks.draws())
              .count(ranks.enumerated() ? 1 : 0);
        });
    return out.bytes();
  }

  public static BlockResults decode(byte[] record) {
    RecordReader in = new RecordReader(record);
    return new BlockResults(
        in.map(in::count, () -> in.list(() -> result(in))),
        in.map(in::count, in::counts),
        in.map(in::text, () -> new DrawRanks(in.count(), in.counts(), in.count() == 1)));
  }

  private static void write(RecordWriter out, Result result) {
    out.text(result.method())
        .number(result.statistic())
        .number(result.pValue())
        .number(result.p().log())
        .text(result.p().source().name());
    out.each(Stream.ofNullable(result.p().counts()).toList(), count -> writeCount(out, count));
    out.number(result.z());
    out.each(
        result.diagnostics().details().entrySet(),
        detail -> write(out.text(detail.getKey()), detail.getValue()));
    out.each(
        result.diagnostics().topFeatures(),
        loading -> out.text(loading.feature()).number(loading.loading()));
    out.each(result.diagnostics().warnings(), out::text);
    out.each(Stream.ofNullable(result.diagnostics().note()).toList(), out::text);
  }

  private static void writeCount(RecordWriter out, DrawCounts count) {
    out.whole(count.draws()).whole(count.exceedances()).text(count.end().name());
    out.each(
        Stream.ofNullable(count.bounds()).toList(),
        bounds -> out.number(bounds.lower()).number(bounds.upper()));
  }

  private static DrawCounts count(RecordReader in) {
    return new DrawCounts(
        in.whole(),
        in.whole(),
        DrawCounts.End.valueOf(in.text()),
        optional(in.list(() -> new DrawCounts.Bounds(in.number(), in.number()))));
  }

  private static Result result(RecordReader in) {
    String method = in.text();
    double statistic = in.number();
    PValue p =
        new PValue(
            in.number(),
            in.number(),
            NullDistribution.valueOf(in.text()),
            optional(in.list(() -> count(in))));
    double z = in.number();
    Diagnostics diagnostics = new Diagnostics(Diagnostics.Depth.ROW, p.source(), 0);
    in.map(in::text, () -> detail(in)).forEach(diagnostics::detail);
    List<Loading> top = in.list(() -> new Loading(in.text(), in.number()));
    in.list(in::text).forEach(diagnostics::warn);
    in.list(in::text).forEach(diagnostics::note);
    return new Result(method, statistic, z, p, diagnostics.withLoadings(top));
  }

  private static <T> @Nullable T optional(List<T> noneOrOne) {
    return noneOrOne.isEmpty() ? null : noneOrOne.get(0);
  }

  private static void write(RecordWriter out, Object detail) {
    if (detail instanceof Double number) {
      out.count('d').number(number);
    } else if (detail instanceof Number whole) {
      out.count('l').whole(whole.longValue());
    } else if (detail instanceof Boolean flag) {
      out.count('b').count(flag ? 1 : 0);
    } else if (detail instanceof double[] numbers) {
      out.count('D').numbers(numbers);
    } else if (detail instanceof int[] counts) {
      out.count('I').counts(counts);
    } else {
      out.count('s').text((String) detail);
    }
  }

  private static Object detail(RecordReader in) {
    return switch (in.count()) {
      case 'd' -> Double.valueOf(in.number());
      case 'l' -> Long.valueOf(in.whole());
      case 'b' -> Boolean.valueOf(in.count() == 1);
      case 'D' -> in.numbers();
      case 'I' -> in.counts();
      default -> in.text();
    };
  }
}
