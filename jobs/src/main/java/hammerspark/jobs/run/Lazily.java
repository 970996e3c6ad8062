package hammerspark.jobs.run;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Chains iterators without holding their values, which Stream.flatMap's iterator does. */
final class Lazily {
  private Lazily() {}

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
