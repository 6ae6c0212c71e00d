package io.widestat.engine.internal.input.sets;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;

/**
 * Sets in JSON: an object with a member for each set. That is a list of ids, or as MSigDB writes
 * it, an object with the list under {@code geneSymbols}.
 */
final class JsonSets {
  private static final Set<String> LISTS = Set.of("geneSymbols", "genes", "members");

  private JsonSets() {}

  static SetFile read(TextFile file, SetBuilder sets) {
    try (InputStream content = Bytes.content(file.source());
        JsonParser json = new JsonFactory().createParser(content)) {
      require(json.nextToken() == JsonToken.START_OBJECT, file, json);
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        SetBuilder.Members set = sets.start(json.currentName());
        if (json.nextToken() == JsonToken.START_OBJECT) {
          readDescribed(file, json, set);
        } else {
          readList(file, json, set);
        }
      }
      require(json.nextToken() == null, file, json);
      return sets.build("JSON", List.of());
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      throw new Refusal(
          (place == null ? file.name() : file.place(place.getLineNr()))
              + ": the JSON is damaged or cut short; download it again",
          e);
    } catch (IOException e) {
      throw Bytes.unreadable(file.name(), e);
    }
  }

  private static void readDescribed(TextFile file, JsonParser json, SetBuilder.Members set)
      throws IOException {
    boolean found = false;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      boolean list = LISTS.contains(json.currentName());
      json.nextToken();
      if (list) {
        readList(file, json, set);
      } else {
        json.skipChildren();
      }
      found |= list;
    }
    require(found, file, json);
  }

  private static void readList(TextFile file, JsonParser json, SetBuilder.Members set)
      throws IOException {
    require(json.currentToken() == JsonToken.START_ARRAY, file, json);
    for (JsonToken id = json.nextToken(); id != JsonToken.END_ARRAY; id = json.nextToken()) {
      require(id == JsonToken.VALUE_STRING || id == JsonToken.VALUE_NUMBER_INT, file, json);
      set.add(json.getText().strip());
    }
  }

  private static void require(boolean asExpected, TextFile file, JsonParser json) {
    if (!asExpected) {
      throw new Refusal(
          file.place(json.currentLocation().getLineNr())
              + ": this JSON holds no feature sets; give MSigDB's JSON, or {\"name\": [\"id\", ...]}, or a GMT file");
    }
  }
}
