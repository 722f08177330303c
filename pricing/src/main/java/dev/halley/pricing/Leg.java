package dev.halley.pricing;

/** Payments that depend on one population's rates. Every product comes down to legs. */
interface Leg {
  /** One population's rates on one block of paths. */
  @FunctionalInterface
  interface Rates {
    void write(int age, int year, double[] into);
  }

  String population();

  /** The last year whose rates it needs. */
  int lastYear();

  /** The work for one path, in passes over a cell. */
  long cost();

  void pay(Rates rates, int paths, Ledger ledger);
}
