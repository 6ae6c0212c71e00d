package io.widestat.host.internal.methods;

import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The methods' settings that were given. Immutable.
 *
 * @param texts by name, as users write them
 * @param objects by name, from a library caller; only these may fail to serialise
 */
public record Settings(Map<String, String> texts, Map<String, Object> objects)
    implements Serializable {
  public static final Settings DEFAULTS = new Settings(Map.of(), Map.of());

  public <T> T get(Setting<T> setting) {
    String text = texts.get(setting.name());
    return text != null
        ? setting.parser().apply(text)
        : setting.type().cast(objects.getOrDefault(setting.name(), setting.fallback()));
  }

  /** Returns the names of the settings that were given. */
  public Set<String> given() {
    Set<String> names = new TreeSet<>(texts.keySet());
    names.addAll(objects.keySet());
    return names;
  }

  public <T> Settings with(Setting<T> setting, T value) {
    Settings copy = new Settings(new TreeMap<>(texts), new TreeMap<>(objects));
    copy.texts.remove(setting.name());
    copy.objects.put(setting.name(), value);
    return copy;
  }

  public Settings without(Set<String> names) {
    Settings copy = new Settings(new TreeMap<>(texts), new TreeMap<>(objects));
    copy.texts.keySet().removeAll(names);
    copy.objects.keySet().removeAll(names);
    return copy;
  }

  /** Returns these settings with one more, whose text is checked at once. */
  public Settings withText(Setting<?> setting, String text) {
    Settings copy = new Settings(new TreeMap<>(texts), objects);
    copy.texts.put(setting.name(), text.strip());
    try {
      copy.get(setting);
    } catch (IllegalArgumentException e) {
      throw new Refusal(
          OptionSpelling.tag(setting.name(), text)
              + ": "
              + OptionSpelling.literal(String.valueOf(e.getMessage())),
          e);
    }
    return copy;
  }
}
