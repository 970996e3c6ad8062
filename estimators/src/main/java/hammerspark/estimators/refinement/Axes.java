package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The directions in which the coefficients of filters are adjusted.
 *
 * <p>The derivatives of B/A are one signal x / A at several delays. Behind slow poles or sharp
 * resonances those are so alike that their Gram matrix is lost in rounding. The backward prediction
 * polynomials of 1 / A, as a lattice filter has them, combine the delays into signals that are
 * orthogonal under a white input (Markel and Gray, Linear Prediction of Speech, 1976).
 */
record Axes(List<Group> groups) implements Serializable {
  /** Every parameter is its own axis. */
  static final Axes PLAIN = new Axes(List.of());

  /**
   * The coefficients of one polynomial.
   *
   * @param first the place of the first of them among all parameters
   * @param axes axis k has k + 1 entries, and the last is one
   */
  record Group(int first, double[][] axes) implements Serializable {
    /** Returns the norm of this polynomial's part of some coordinates. */
    double norm(double[] coordinates) {
      return Vectors.norm(Arrays.copyOfRange(coordinates, first, first + axes.length));
    }
  }

  /** Returns the axes of the filters that move in an attempt. */
  static Axes of(Attempt attempt) {
    List<Group> groups = new ArrayList<>();
    int at = 0;
    for (int input : attempt.moving()) {
      for (Block block : attempt.model().input(input).blocks()) {
        if (block instanceof Rational filter) {
          groups.add(new Group(at, backward(filter, filter.zeros() + 1)));
          groups.add(new Group(at + filter.zeros() + 1, backward(filter, filter.poles())));
        }
        at += block.parameters().length;
      }
    }
    return new Axes(groups);
  }

  /** Returns the axes of a filter's free responses, which are delayed copies too. */
  static Axes ofModes(Rational filter) {
    return new Axes(
        List.of(new Group(0, backward(filter, Math.max(filter.poles(), filter.zeros())))));
  }

  /** Returns the axis of B that carries most of a filter's impulse response. */
  static int strongest(Rational filter) {
    double[][] axes = backward(filter, filter.zeros() + 1);
    double[] parts = new Axes(List.of(new Group(0, axes))).coordinates(filter.b());
    double energy = 1;
    for (int k = 1; k < parts.length; k++) {
      // Each stage of the lattice keeps the share 1 - r^2, where r is its reflection coefficient.
      energy *= 1 - axes[k][0] * axes[k][0];
      parts[k] *= Math.sqrt(energy);
    }
    return Vectors.peak(parts);
  }

  /** Steps A down to each lower order, and reverses it. Past A's own order, it is only delayed. */
  private static double[][] backward(Rational filter, int count) {
    double[][] axes = new double[Math.max(count, filter.poles() + 1)][];
    double[] forward = Arrays.copyOf(filter.a(), axes.length);
    for (int order = axes.length - 1; order >= 0; order--) {
      axes[order] = Vectors.reversed(forward, order + 1);
      double reflection = forward[order];
      forward =
          Vectors.scaled(
              1 / (1 - reflection * reflection),
              Vectors.plus(Arrays.copyOf(forward, order), -reflection, axes[order]));
      if (order > 0) {
        forward[0] = 1;
      }
    }
    return Arrays.copyOf(axes, count);
  }

  /** Turns the derivatives by the parameters into those along the axes, in place. */
  void turn(List<double[]> columns) {
    for (Group group : groups) {
      Loops.BEST.addEarlier(
          group.axes,
          columns.subList(group.first, group.first + group.axes.length).toArray(new double[0][]));
    }
  }

  /** Returns the parameters at some coordinates. */
  double[] parameters(double[] coordinates) {
    double[] x = coordinates.clone();
    for (Group group : groups) {
      for (int k = 1; k < group.axes.length; k++) {
        Loops.BEST.addScaled(coordinates[group.first + k], group.axes[k], 0, x, group.first, k);
      }
    }
    return x;
  }

  /** Returns the coordinates of some parameters. */
  double[] coordinates(double[] parameters) {
    double[] z = parameters.clone();
    for (Group group : groups) {
      for (int k = group.axes.length - 1; k > 0; k--) {
        Loops.BEST.addScaled(-z[group.first + k], group.axes[k], 0, z, group.first, k);
      }
    }
    return z;
  }
}
