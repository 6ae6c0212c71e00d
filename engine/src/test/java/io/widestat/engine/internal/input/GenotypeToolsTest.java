package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.engine.internal.cli.Cli;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.testing.Child;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Files that PLINK and bcftools write, against what those programs say of them. */
class GenotypeToolsTest extends InputTestCase {
  private static final int SAMPLES = 53;

  /** Runs a program in the folder, and returns the lines that it prints. */
  private List<String> run(String command) throws Exception {
    String[] words = command.split(" ", -1);
    Child.assumeInstalled(words[0]);
    try (Child.Running running =
        Child.start(List.of(words), builder -> builder.directory(folder.toFile()))) {
      Child child = running.finish();
      assertThat(child.status()).as(child.err()).isZero();
      return child.out().lines().toList();
    }
  }

  private void plink(String version, String arguments) throws Exception {
    run("plink" + version + " --memory 700 --threads 1 --seed 1 " + arguments);
  }

  private InputRequest request(String file) {
    InputRequest request = new InputRequest(folder.resolve(file));
    request.missing = Missing.MEAN;
    return request;
  }

  private InputRequest grouped(String file, String prefix) {
    StringBuilder sheet = new StringBuilder("sample,group\n");
    for (int i = 0; i < SAMPLES; i++) {
      sheet.append(prefix + i + "," + "ab".charAt(i % 2) + "\n");
    }
    InputRequest request = request(file);
    request.labels = write("sheet.csv", sheet.toString());
    return request;
  }

  /** Compares with a table by variant, whose missing values become the mean of the others. */
  private void assertValues(InputRequest request, String table, int firstColumn, double tolerance)
      throws Exception {
    List<String> rows = Files.readAllLines(folder.resolve(table));
    double[][] values = request.read().byFeature();
    assertThat(values).hasDimensions(rows.size() - 1, SAMPLES);
    for (int k = 0; k < values.length; k++) {
      double[] row =
          Stream.of(rows.get(k + 1).split("\t", -1))
              .skip(firstColumn)
              .mapToDouble(cell -> cell.equals("NA") ? Double.NaN : Double.parseDouble(cell))
              .toArray();
      double mean = Arrays.stream(row).filter(Double::isFinite).average().orElseThrow();
      Arrays.setAll(row, i -> Double.isNaN(row[i]) ? mean : row[i]);
      assertThat(values[k]).containsExactly(row, within(tolerance));
    }
  }

  /** Writes calls.vcf.gz through bcftools: phased, haploid, multi-allelic and failed records. */
  private void writeCalls() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder vcf =
        new StringBuilder(
            """
            ##fileformat=VCFv4.2
            ##contig=<ID=chr1>
            ##contig=<ID=chr2>
            ##FILTER=<ID=low,Description="Low">
            ##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
            ##FORMAT=<ID=DP,Number=1,Type=Integer,Description="Depth">
            #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT""");
    for (int i = 0; i < SAMPLES; i++) {
      vcf.append(" s").append(i);
    }
    for (int k = 0; k < 600; k++) {
      int alleles = k % 9 == 0 ? 3 : 1;
      vcf.append("\nchr" + (1 + k / 300) + " " + (1 + k % 300) + " v" + k + " A ");
      vcf.append((alleles > 1 ? "C,G,T" : "C") + " 50 " + (k % 13 == 0 ? "low" : "PASS"));
      vcf.append(k % 2 == 0 ? " . GT" : " . GT:DP");
      double frequency = random.nextDouble();
      for (int i = 0; i < SAMPLES; i++) {
        int a = random.nextDouble() < frequency ? 1 + random.nextInt(alleles) : 0;
        int b = random.nextDouble() < frequency ? 1 + random.nextInt(alleles) : 0;
        String call = k > 500 && i % 2 == 0 ? "" + a : a + (k % 3 == 0 ? "|" : "/") + b;
        vcf.append(" " + (random.nextInt(25) == 0 ? "./." : call) + (k % 2 == 0 ? "" : ":" + i));
      }
    }
    write("typed.vcf", vcf.toString().replace(' ', '\t') + "\n");
    run("bcftools view -Oz -o calls.vcf.gz typed.vcf");
  }

  @Test
  void aVcfFileHasTheCountsOfItsSplitRecordsInPlink() throws Exception {
    writeCalls();
    run("bcftools norm -m- -o split.vcf calls.vcf.gz");
    plink("2", "--vcf split.vcf --var-filter --vcf-min-dp 1 --make-bed --out split");
    plink("1.9", "--bfile split --keep-allele-order --recode A-transpose --out counts");
    assertValues(grouped("calls.vcf.gz", "s"), "counts.traw", 6, 1e-14);
    assertValues(grouped("split.bed", "s"), "counts.traw", 6, 1e-14);
  }

  @Test
  void aBgzippedFileWithoutItsLastBlockIsRefused() throws Exception {
    writeCalls();
    byte[] whole = Files.readAllBytes(folder.resolve("calls.vcf.gz"));
    write("cut.vcf.gz", Arrays.copyOf(whole, whole.length - 28));
    assertRefused(request("cut.vcf.gz")::read, "cut short");
  }

  @Test
  void regionsHoldTheRecordsThatBcftoolsSelects() throws Exception {
    writeCalls();
    Path bed = write("genes.bed", "chr1\t9\t40\tG\nchr2\t0\t17\tG\nchr2\t290\t400\tG\n");
    List<String> expected =
        run("bcftools query -i FILTER=\"PASS\" -T genes.bed -f %ID\\n calls.vcf.gz");
    try (Study study = Studies.open(grouped("calls.vcf.gz", "s").options(), bed)) {
      List<String> ids = SetMatching.collect(study, bed, 1, 500).featureIds();
      assertThat(ids.stream().map(id -> id.replaceFirst("\\|.*", "")).distinct())
          .hasSizeGreaterThan(40)
          .containsExactlyElementsOf(expected);
    }
  }

  @Test
  void dosagesAreThoseThatPlinkExports() throws Exception {
    plink("2", "--dummy " + SAMPLES + " 200 0.05 dosage-freq=0.8 --make-pgen --out dummy");
    plink("2", "--pfile dummy --export vcf bgz vcf-dosage=DS-force id-paste=iid --out dummy");
    List<String> alt = run("bcftools query -f %ID\\t%ALT\\n dummy.vcf.gz");
    write("alt.txt", String.join("\n", alt) + "\n");
    plink("2", "--pfile dummy --export Av --export-allele alt.txt --out dummy");
    InputRequest request = grouped("dummy.vcf.gz", "per");
    request.variants = new Variants(true, false, 0, 1, 0);
    assertValues(request, "dummy.traw", 6, 1e-14);
  }

  @Test
  void filtersKeepTheVariantsThatPlinkKeeps() throws Exception {
    writeCalls();
    plink("2", "--vcf calls.vcf.gz --max-alleles 2 --var-filter --make-bed --out a");
    plink("1.9", "--bfile a --maf 0.1 --geno 0.05 --write-snplist --recode vcf-iid --out kept");
    plink("1.9", "--bfile a --recode vcf-iid bgz --out a");
    for (String file : List.of("a.bed", "a.vcf.gz")) {
      InputRequest request = grouped(file, "s");
      request.variants = new Variants(false, false, 0.1, 0.05, 0);
      assertThat(request.read().featureIds())
          .hasSizeBetween(100, 400)
          .isEqualTo(Files.readAllLines(folder.resolve("kept.snplist")));
    }
  }

  @Test
  void manhattanDistancesAreThoseOfPlink() throws Exception {
    plink("1.9", "--dummy 131 9001 0 scalar-pheno --make-bed --out a");
    plink("1.9", "--bfile a --distance square --out a");
    List<String> expected = Files.readAllLines(folder.resolve("a.dist"));
    Cli run = Cli.run("distance", folder.resolve("a.bed"), "--metric", "manhattan").succeeded();
    assertThat(run.out().lines().skip(1).map(row -> row.substring(row.indexOf('\t') + 1)))
        .containsExactlyElementsOf(expected);
    assertThat(request("a.bed").inspect().facts().get("columns").toString()).contains("phenotype");
  }
}
