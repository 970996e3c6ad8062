package hammerspark.jobs.run;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.spark.util.LongAccumulator;

/** Chains iterators without holding their values, which Stream.flatMap's iterator does. */
final class Lazily {
  private Lazily() {}

  /** Returns the same values, and counts each as it is taken. */
  static <T> Iterator<T> counted(Iterator<T> values, LongAccumulator count) {
    return flatMap(
        values,
        value -> {
          count.add(1);
          return List.of(value).iterator();
        });
  }

  static <A, B> Iterator<B> flatMap(Iterator<A> sources, Function<A, Iterator<B>> expand) {
    return new Iterator<>() {
      private Iterator<B> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && sources.hasNext()) {
          current = expand.apply(sources.next());
        }
        return current.hasNext();
      }

      @Override
      public B next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }
}
