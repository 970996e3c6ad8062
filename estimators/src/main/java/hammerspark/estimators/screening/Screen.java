package hammerspark.estimators.screening;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one place that leaves false rows out.
 *
 * @param witness a model that may clear suspects, or null to leave them all out
 * @param ownOffsets whether each experiment has an offset of its own
 * @param keepsLimits whether rows at a sensor's limit stay, for an output curve to follow
 * @param seeksUpsets whether the witness may also accuse rows that look sound by themselves
 */
public record Screen(
    @Nullable OutputModel witness, boolean ownOffsets, boolean keepsLimits, boolean seeksUpsets)
    implements Serializable {
  /** The screen that leaves out every suspect. */
  public static final Screen SUSPICIOUS = new Screen(null, false, false, false);

  /** A long record is screened in pieces of this many rows, which bounds the memory. */
  private static final int PIECE = 500_000;

  /** The effect of a missing input is followed for so many rows. */
  static final int REACH = 100;

  /** Returns an experiment with its false values missing. */
  public Experiment apply(Experiment experiment) {
    return Fault.removed(
        faults(experiment).stream().filter(fault -> !fault.stays(keepsLimits)).toList(),
        experiment);
  }

  /** Does the same, but leaves a slow sensor's repeated values in place. */
  public Experiment applyKeepingHeld(Experiment experiment) {
    return Fault.removed(
        faults(experiment).stream().filter(fault -> fault.code() != Code.HELD).toList(),
        experiment);
  }

  /** Returns what {@link #apply} leaves out of an experiment. */
  public Omissions omissions(Experiment experiment) {
    return Omissions.of(faults(experiment), keepsLimits);
  }

  /** Does the same for all of some records. */
  public Omissions omissions(Records records) {
    return records.reduce(this::omissions, Omissions::plus);
  }

  private List<Fault> faults(Experiment experiment) {
    List<Fault> faults = new ArrayList<>();
    for (int from = 0; from < experiment.rows(); from += PIECE) {
      int shift = from;
      for (Fault fault :
          inPiece(experiment.slice(from, Math.min(experiment.rows(), from + PIECE)))) {
        BitSet rows = new BitSet();
        fault.rows().stream().forEach(row -> rows.set(row + shift));
        faults.add(new Fault(fault.code(), fault.signal(), rows, fault.value()));
      }
    }
    return faults;
  }

  private List<Fault> inPiece(Experiment piece) {
    List<Fault> ofInputs =
        IntStream.range(0, piece.inputs())
            .boxed()
            .flatMap(
                input ->
                    (witness == null
                            ? StuckInput.likely(piece, input)
                            : StuckInput.suspects(piece, input))
                        .stream())
            .toList();
    StuckOutput stuck = new StuckOutput(piece);
    List<Fault> repeats = stuck.suspects();
    List<Fault> ofOutput = new ArrayList<>(repeats);
    new Spikes(Fault.removed(repeats, piece).y()).suspects().ifPresent(ofOutput::add);
    OutputModel model = witness;
    if (model == null) {
      return merged(Stream.concat(ofInputs.stream(), ofOutput.stream()).toList());
    }
    Experiment cleared = Fault.removed(ofOutput, piece);
    List<Fault> faults = new ArrayList<>(confirmedInputs(model, ofInputs, cleared));
    Witness seen = Witness.of(model, ownOffsets, Fault.removed(faults, cleared));
    repeats.stream().filter(suspect -> stuck.confirmed(suspect, seen)).forEach(faults::add);
    if (faults.stream().noneMatch(fault -> fault.code() == Code.HELD)) {
      faults.addAll(stuck.outrun(seen));
      SlowSensor.of(cleared.y(), seen).ifPresent(faults::add);
    }
    // Where a missing input reaches, the witness is only guessing.
    Experiment left = Fault.removed(faults, piece);
    boolean[] reliable = FreeRun.reliableRows(model, left, REACH, Initial.ZERO);
    double[] y = left.y();
    for (int t = 0; t < y.length; t++) {
      y[t] = reliable[t] ? y[t] : Double.NaN;
    }
    Optional<Fault> gross = new Spikes(left.y()).suspects();
    gross.ifPresent(fault -> fault.rows().stream().forEach(row -> y[row] = left.y(row)));
    if (seeksUpsets) {
      // A spike in the first rows would pass for a state, and the run would miss the rows after it.
      Upsets.of(model, ownOffsets, Fault.removed(gross.stream().toList(), left))
          .fault()
          .ifPresent(faults::add);
    }
    new Spikes(y).confirmed(seen, model.delay()).ifPresent(faults::add);
    return merged(faults);
  }

  private List<Fault> confirmedInputs(OutputModel model, List<Fault> suspects, Experiment cleared) {
    if (suspects.isEmpty()) {
      return suspects;
    }
    // The usual error comes from the rows that no suspect input reaches directly.
    Experiment without = Fault.removed(suspects, cleared);
    double[] y = cleared.y();
    suspects.forEach(suspect -> suspect.rows().stream().forEach(row -> y[row] = Double.NaN));
    Witness usual = Witness.of(model, ownOffsets, without.withOutput(y));
    double[] errors = Vectors.plus(cleared.y(), -1, FreeRun.of(model, cleared, cleared.rows()));
    return suspects.stream()
        .filter(
            suspect ->
                StuckInput.confirmed(suspect, errors, model.input(suspect.signal()).delay(), usual)
                    && !StuckInput.beyondReach(suspect, cleared, usual))
        .toList();
  }

  /**
   * Returns one fault for each signal and reason. A row keeps the first reason that it was given.
   */
  private static List<Fault> merged(List<Fault> faults) {
    Map<Integer, BitSet> taken = new HashMap<>();
    Map<List<Integer>, Fault> merged = new LinkedHashMap<>();
    for (Fault fault : faults) {
      BitSet before = taken.computeIfAbsent(fault.signal(), unused -> new BitSet());
      fault.rows().andNot(before);
      before.or(fault.stays(false) ? new BitSet() : fault.rows());
      if (!fault.rows().isEmpty()) {
        merged
            .computeIfAbsent(
                List.of(fault.signal(), fault.code().label().hashCode()), unused -> fault)
            .rows()
            .or(fault.rows());
      }
    }
    return List.copyOf(merged.values());
  }
}
