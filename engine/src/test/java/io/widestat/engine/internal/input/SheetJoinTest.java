package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which ids join a sheet to the data. The right groups are always a, a, b, b. */
class SheetJoinTest extends InputTestCase {
  private InputRequest request(String data, String sheet) {
    InputRequest request = labelled(data.replace('/', '\n'), sheet.replace('/', '\n'));
    request.samplesIn = SamplesIn.ROWS;
    return request;
  }

  private static void assertRight(InputRequest.Result result) {
    assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{5, 7, 5, 8}, {6, 6, 9, 9}});
    assertThat(result.groups().keySet()).containsExactly("a", "b");
    assertThat(result.labels()).containsExactly(0, 0, 1, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",who,x,y/1,p,5,6/2,q,7,6/3,r,5,9/4,s,8,9|,who,arm/1,s,b/2,p,a/3,r,b/4,q,a",
        "id,sample,x,y/1,p,5,6/2,q,7,6/3,r,5,9/4,s,8,9|id,sample,group/1,s,b/2,p,a/3,r,b/4,q,a",
        "x,y,who,/5,6,p,1/7,6,q,2/5,9,r,3/8,9,s,4|group,who,/b,s,1/a,p,2/b,r,3/a,q,4",
        "x,y,who/5,6,p/7,6,q/5,9,r/8,9,s|who,group/s,b/p,a/r,b/q,a",
        "x,y,code/5,6,71/7,6,32/5,9,93/8,9,54|code,group/54,b/71,a/93,b/32,a",
        "site,who,x,y/u,p,5,6/u,q,7,6/v,r,5,9/v,s,8,9|who,group/s,b/p,a/r,b/q,a",
        "run,title,x,y/k,p,5,6/l,q,7,6/m,r,5,9/n,s,8,9|title,group/s,b/p,a/r,b/q,a",
        "patient,name,x,y/1,p,5,6/2,q,7,6/3,r,5,9/4,s,8,9|patient,group/4,b/1,a/3,b/2,a",
        "sample,x,y/1,5,6/2,7,6/3,5,9/4,8,9|,sample,group/1,4,b/2,1,a/3,3,b/4,2,a",
        "sample,x,y/1,5,6/2,7,6/3,5,9/4,8,9|sample,rank,group/1,4,a/2,1,a/3,3,b/4,2,b",
        "x,y/5,6/7,6/5,9/8,9|,sample,group/1,4,b/2,1,a/3,3,b/4,2,a",
        ",x,y/0,5,6/1,7,6/2,5,9/3,8,9|sample,group/4,b/1,a/3,b/2,a",
        "id,x,y/p,5,6/q,7,6/r,5,9/s,8,9|,x/1,a/2,a/3,b/4,b",
        "id,x,y/p,5,6/q,7,6/r,5,9/s,8,9|X,sample,arm/1,s,b/2,p,a/3,r,b/4,q,a"
      })
  void joinsOnRealIds(String data, String sheet) {
    assertRight(request(data, sheet).read());
  }

  @Test
  void rowNumbersJoinOnlyOnRequest() {
    String sheet = ",sample,group/4,s,b/1,p,a/3,r,b/2,q,a";
    InputRequest numbered = request(",x,y/1,5,6/2,7,6/3,5,9/4,8,9", sheet);
    assertRefused(numbered::read, "only row numbers", "--id-column 1");
    numbered.reading = new StudyOptions.Reading("1", List.of(), List.of(), null);
    assertRight(numbered.read());

    InputRequest other = request(",sample,x,y/1,k,5,6/2,l,7,6/3,m,5,9/4,n,8,9", sheet);
    assertRefused(other::read, "none of the sample ids", "'k'", "'s'");
    other.reading = new StudyOptions.Reading("1", List.of(), List.of(), null);
    assertRight(other.read());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2,3,4|,mouse,group/1,4,b/2,1,a/3,3,b/4,2,a|mouse",
        "1,2,3,4|order,mouse,group/1,4,b/2,1,a/3,3,b/4,2,a|mouse",
        "1,2,3,4|patient_id,sample_id,group/2,4,b/4,1,a/1,3,b/3,2,a|sample_id",
        "1,2,3,4|sample_id,patient_id,group/1,2,a/2,4,a/3,1,b/4,3,b|sample_id",
        "p,q,r,s|partner,who,group/p,s,b/s,p,a/q,r,b/r,q,a|who"
      })
  void twoJoinsThatDisagreeAreRefused(String ids, String sheet, String right) {
    Object[] each = ids.split(",", -1);
    InputRequest request = request("id,x,y/%s,5,6/%s,7,6/%s,5,9/%s,8,9".formatted(each), sheet);
    assertRefused(request::read, "two ways", "--id-column " + right);
    request.reading = new StudyOptions.Reading(right, List.of(), List.of(), null);
    assertRight(request.read());
  }

  @Test
  void aNumberThatPicksTheDatasIdsDoesNotMoveTheJoin() {
    InputRequest request =
        request(
            "site,id,x,y/u,1,5,6/u,2,7,6/v,3,5,9/v,4,8,9",
            "sample,rank,group/1,4,a/2,1,a/3,3,b/4,2,b");
    request.reading = new StudyOptions.Reading("2", List.of(), List.of(), null);
    assertRight(request.read());
  }

  @Test
  void rowNumbersCanBeChosenForAnArray() {
    InputRequest request =
        new InputRequest(
            write("a.npy", npy("<f8", false, "4, 2", doubles(5, 6, 7, 6, 5, 9, 8, 9))));
    request.labels = write("sheet.csv", ",group\n4,b\n1,a\n3,b\n2,a\n");
    assertRefused(request::read, "only row numbers", "--id-column 1");
    request.reading = new StudyOptions.Reading("1", List.of(), List.of(), null);
    assertRight(request.read());
  }

  /** The data are PLINK's text, with these families and ids. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2,2 3,3 4,4 1|FID IID group/3 4 b/1 2 a/4 1 b/2 3 a",
        "1 2,2 3,3 4,4 1|#FID IID group/3 4 b/1 2 a/4 1 b/2 3 a",
        "1 2,2 3,3 4,4 1|#IID group/4 b/2 a/1 b/3 a",
        "1 2,2 3,3 4,4 1|sample group/4 b/2 a/1 b/3 a",
        "1 2,2 3,3 4,4 1|3 4 b/1 2 a/4 1 b/2 3 a",
        "0 2,0 3,0 4,0 1|FID IID group/4 4 b/2 2 a/1 1 b/3 3 a",
        "f 1,f 2,g 1,g 2|FID IID group/g 2 b/f 1 a/g 1 b/f 2 a",
        "f 1,f 2,g 3,g 4|FID IID group/g 1 b/g 4 b/f 1 a/g 3 b/f 2 a"
      })
  void plinkSamplesAreKeyedByFamilyAndId(String samples, String sheet) {
    Object[] each = samples.split(",", -1);
    String rows =
        "/%s 0 0 1 -9 5 6/%s 0 0 1 -9 7 6/%s 0 0 1 -9 5 9/%s 0 0 1 -9 8 9".formatted(each);
    assertRight(request("FID IID PAT MAT SEX PHENOTYPE x_A y_A" + rows, sheet).read());
  }

  @Test
  void aStatusOfZeroInPlinksSheetMayBeUnknown() {
    InputRequest request =
        request(
            "id,x,y/p,5,6/q,7,6/r,5,9/s,8,9/t,1,1/u,2,2",
            "FID IID status/f p 1/f q 1/f r 2/f s 2/f t 0/f u -9");
    request.group = "status";
    assertRefused(request::read, "--compare 2,1");
    request.compare = List.of("2", "1");
    assertThat(request.read().labels()).containsExactly(1, 1, 0, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#SampleID,arm/#A study of two arms, made up/s,b/p,a/r,b/q,a",
        "sample-id,arm/#q2:types,categorical/s,b/p,a/r,b/q,a",
        "#Sample Identifier,Arm/#STRING,STRING/#1,1/SAMPLE_ID,ARM/s,b/p,a/r,b/q,a",
        "# made on Monday, by hand/sample,arm/s,b/# a note, and more, and more/p,a/r,b/q,a",
        "A title/#Sample,Arm/#1,1/sample,group/s,b/p,a/r,b/q,a",
        "sample,arm/string,categorical/s,b/p,a/r,b/q,a",
        "[Header],/Date,today/[Data],/Sample_ID,arm/s,b/p,a/r,b/q,a",
        "lane,sample,group/1,s,b/1,p,a/1,r,b/1,q,a/2,s,b/2,p,/2,r,b"
      })
  void readsSheetsWithFurtherRows(String sheet) {
    InputRequest.Result result = request("id,x,y/p,5,6/q,7,6/r,5,9/s,8,9", sheet).read();
    assertRight(result);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void rowsOfOneSampleMustAgreeInWhatIsUsed() {
    InputRequest request =
        request("id,x,y/p,5,6/q,7,6/r,5,9/s,8,9", "id,arm,site/s,b,u/p,a,u/r,b,v/q,a,v/p,b,u");
    assertRefused(request::read, "--group");
    request.group = "arm";
    assertRefused(request::read, "'p' is repeated", "lines 3 and 6", "'arm'");
  }
}
