import com.google.gson.*;
import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import javax.tools.ToolProvider;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.beans.factory.xml.XmlBeanDefinitionReader;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.MapPropertySource;

/** Runs unpacked cases on Spring and writes what each prints to its file `expected`. The twin of play.js. */
@SuppressWarnings("unchecked")
public class Recorder {
  public static void main(String[] folders) throws Exception {
    java.util.logging.LogManager.getLogManager().reset();
    for (String folder : folders) new Recorder(Paths.get(folder)).record();
  }

  final Path folder;
  ClassLoader loader;
  AnnotationConfigApplicationContext context;

  Recorder(Path folder) { this.folder = folder; }

  void record() throws Exception {
    if (!compile()) return;
    loader = new URLClassLoader(new URL[] {folder.toUri().toURL()});
    Thread.currentThread().setContextClassLoader(loader);
    try (PrintStream out = new PrintStream(folder.resolve("expected").toFile(), "UTF-8")) {
      System.setOut(out);
      JsonObject options = JsonParser.parseString(Files.readString(folder.resolve("options.json"))).getAsJsonObject();
      if (!attempt("refresh", () -> { context = create(options); return "ok"; })) return;
      Path steps = folder.resolve("steps");
      for (String step : Files.exists(steps) ? Files.readAllLines(steps) : List.<String>of())
        if (!step.isBlank()) attempt(step, () -> perform(step.trim().split(" +")));
      attempt("close", () -> { context.close(); return "ok"; });
    }
  }

  boolean compile() throws IOException {
    List<String> sources = files(".java").map(Path::toString).collect(Collectors.toList());
    if (sources.isEmpty()) return true;
    List<String> args = new ArrayList<>(List.of("--release", "8", "-g", "-parameters", "-proc:none", "-nowarn",
        "-encoding", "UTF-8", "-d", folder.toString()));
    args.addAll(sources);
    return ToolProvider.getSystemJavaCompiler().run(null, null, null, args.toArray(new String[0])) == 0;
  }

  AnnotationConfigApplicationContext create(JsonObject options) throws Exception {
    AnnotationConfigApplicationContext c = new AnnotationConfigApplicationContext();
    c.setClassLoader(loader);
    if (options.has("parent")) c.setParent(create(options.getAsJsonObject("parent")));
    if (options.has("profiles")) c.getEnvironment().setActiveProfiles(strings(options, "profiles"));
    if (options.has("properties")) c.getEnvironment().getPropertySources().addFirst(
        new MapPropertySource("options", new Gson().fromJson(options.get("properties"), Map.class)));
    if (options.has("allowCircularReferences")) c.setAllowCircularReferences(options.get("allowCircularReferences").getAsBoolean());
    if (options.has("allowBeanDefinitionOverriding")) c.setAllowBeanDefinitionOverriding(options.get("allowBeanDefinitionOverriding").getAsBoolean());
    // What roastery has always on, Spring has to be told: strict placeholders and class-based proxies.
    if (!mentions(".xml", "property-placeholder")) c.registerBeanDefinition("org.springframework.placeholders",
        new RootBeanDefinition(PropertySourcesPlaceholderConfigurer.class));
    if (mentions(".java", "@Aspect")) {
      AopConfigUtils.registerAspectJAnnotationAutoProxyCreatorIfNecessary(c);
      AopConfigUtils.forceAutoProxyCreatorToUseClassProxying(c);
    }
    for (String name : strings(options, "classes")) c.register(loader.loadClass(name));
    for (String path : strings(options, "scan")) c.scan(path.replaceAll("\\.ts$", "").replace('/', '.'));
    XmlBeanDefinitionReader reader = new XmlBeanDefinitionReader(c);
    reader.loadBeanDefinitions(strings(options, "config"));
    c.refresh();
    return c;
  }

  String perform(String[] w) throws Throwable {
    switch (w[0]) {
      case "get": return show(context.getBean(w[1], rest(w, 2).length == 0 ? null : rest(w, 2)));
      case "get-type": return show(context.getBean(loader.loadClass(w[1])));
      case "same": return show(path(w[1]) == path(w[2]));
      case "call": return show(call(context.getBean(w[1]), w[2], rest(w, 3)));
      case "names": return show(own(w.length > 1 ? context.getBeanNamesForType(loader.loadClass(w[1])) : context.getBeanDefinitionNames()));
      case "aliases": return show(Arrays.stream(context.getAliases(w[1])).sorted().toArray());
      case "contains": return show(List.of(context.containsBean(w[1]), context.containsLocalBean(w[1])));
      case "singleton": return show(context.isSingleton(w[1]));
      case "property": return show(context.getEnvironment().getProperty(w[1]));
      case "message": return show(context.getMessage(w[1], rest(w, 3), "fallback", Locale.forLanguageTag(w[2])));
      case "start": context.start(); return "ok";
      case "stop": context.stop(); return "ok";
      case "close": context.close(); return "ok";
      default: throw new AssertionError("unknown step " + w[0]);
    }
  }

  /** `bean/field/field`. */
  Object path(String path) throws Exception {
    String[] parts = path.split("/");
    Object value = context.getBean(parts[0]);
    for (int i = 1; i < parts.length; i++) value = fields(value).get(parts[i]);
    return value;
  }

  static Object call(Object bean, String name, Object[] args) throws Throwable {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass())
      for (Method method : type.getDeclaredMethods())
        if (method.getName().equals(name) && method.getParameterCount() == args.length) {
          method.setAccessible(true);
          try { return method.invoke(bean, args); } catch (InvocationTargetException e) { throw e.getCause(); }
        }
    throw new AssertionError("no method " + name);
  }

  interface Step { String run() throws Throwable; }

  boolean attempt(String label, Step step) {
    try {
      String result = step.run();
      System.out.println("> " + label + " = " + result);
      return true;
    } catch (Throwable error) {
      System.out.println("> " + label + " ! " + code(error));
      if (System.getenv("TRACE") != null) error.printStackTrace();
      Throwable root = error;
      while (root.getCause() != null) root = root.getCause();
      System.err.println("  " + folder.getFileName() + ": " + label + " ! " + code(error) + " <- " + root.toString().split("\n")[0]);
      return false;
    }
  }

  /** The first pattern that any exception of the chain matches gives the code. */
  static final String[][] CODES = {
    {"(?s)(java.lang.\\w+|.*PropertyBatchUpdateException.*)Exception: boom.*", "BEAN_CREATION_FAILED"},
    {"(?s).*NoUniqueBeanDefinitionException.*", "NO_UNIQUE_BEAN"},
    {"(?s).*(BeanCurrentlyInCreationException|FactoryBeanNotInitialized|Circular depends-on).*", "CIRCULAR_DEPENDENCY"},
    {"(?s).*NoSuchBeanDefinitionException.*", "NO_SUCH_BEAN"},
    {"(?s).*BeanIsAbstractException.*", "BEAN_IS_ABSTRACT"},
    {"(?s).*(BeanNotOfRequiredType|BeanIsNotAFactory)Exception.*", "BEAN_NOT_OF_TYPE"},
    {"(?s).*(Could not resolve placeholder|Circular placeholder).*", "UNRESOLVED_PLACEHOLDER"},
    {"(?s).*BeanExpressionException.*", "INVALID_EXPRESSION"},
    {"(?s).*ClassNotFoundException.*", "CLASS_NOT_FOUND"},
    {"(?s).*FileNotFoundException.*", "RESOURCE_NOT_FOUND"},
    {"(?s).*(NotWritableProperty|NotReadableProperty|InvalidProperty|NullValueInNestedPath)Exception.*|.*disable dependency checking.*", "INVALID_PROPERTY"},
    {"(?s).*(TypeMismatchException|ConversionNotSupported|Could not convert).*", "TYPE_MISMATCH"},
    {"(?s).*(Could not resolve matching constructor|No default constructor|No matching factory method|Ambiguous|constructor arguments specified).*", "NO_MATCHING_CONSTRUCTOR"},
    {"(?s).*No Scope registered.*", "SCOPE_NOT_ACTIVE"},
    {"(?s).*(BeanDefinition(Store|Parsing|Validation)Exception|ConflictingBeanDefinition|Invalid autowire-marked).*", "INVALID_DEFINITION"},
    {"(?s)java.lang.IllegalStateException.*", "ILLEGAL_STATE"},
  };

  static String code(Throwable error) {
    if (error.getClass().getName().startsWith("java.lang.") && String.valueOf(error.getMessage()).startsWith("boom"))
      return "thrown " + error.getMessage();
    for (String[] rule : CODES)
      for (Throwable e = error; e != null; e = e.getCause())
        if (e.toString().matches(rule[0])) return rule[1];
    return "UNMAPPED";
  }

  static String show(Object value) throws Exception { return show(value, new IdentityHashMap<>()); }

  static String show(Object value, Map<Object, Object> open) throws Exception {
    if (value == null) return "null";
    if (value instanceof String || value instanceof Enum) return new GsonBuilder().disableHtmlEscaping().create().toJson(value.toString());
    if (value instanceof Number || value instanceof Boolean) return value.toString().replaceAll("\\.0$", "");
    String name = value.getClass().getSimpleName().replaceAll("\\$\\$.*", "");
    if (open.put(value, value) != null) return "<cycle " + name + ">";
    List<String> parts = new ArrayList<>();
    try {
      if (value instanceof Object[] || value instanceof Collection) {
        for (Object item : value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value) parts.add(show(item, open));
        return (value instanceof Set ? "Set[" : "[") + String.join(", ", parts) + "]";
      }
      Map<?, ?> entries = value instanceof Properties p ? new TreeMap<>(p) : value instanceof Map<?, ?> map ? map : fields(value);
      for (Map.Entry<?, ?> entry : entries.entrySet()) parts.add(entry.getKey() + ": " + show(entry.getValue(), open));
      return (value instanceof Properties ? "Object" : value instanceof Map ? "Map" : name) + "{" + String.join(", ", parts) + "}";
    } finally {
      open.remove(value);
    }
  }

  static Map<String, Object> fields(Object bean) throws Exception {
    Map<String, Object> fields = new TreeMap<>();
    for (Class<?> type = bean.getClass(); type != Object.class; type = type.getSuperclass())
      for (Field field : type.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) || field.getName().contains("$") || field.getName().startsWith("_")) continue;
        field.setAccessible(true);
        if (field.get(bean) != null) fields.put(field.getName(), field.get(bean));
      }
    return fields;
  }

  static Object[] own(String[] names) { return Arrays.stream(names).filter(n -> !n.startsWith("org.springframework")).toArray(); }
  static Object[] rest(String[] words, int from) { return Arrays.copyOfRange(words, from, words.length, Object[].class); }
  static String[] strings(JsonObject o, String key) { return o.has(key) ? new Gson().fromJson(o.get(key), String[].class) : new String[0]; }
  Stream<Path> files(String suffix) throws IOException { return Files.walk(folder).filter(p -> p.toString().endsWith(suffix)); }

  boolean mentions(String suffix, String text) throws IOException {
    for (Path file : (Iterable<Path>) files(suffix)::iterator) if (Files.readString(file).contains(text)) return true;
    return false;
  }
}
