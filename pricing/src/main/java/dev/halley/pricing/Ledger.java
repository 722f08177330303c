package dev.halley.pricing;

import java.util.List;
import java.util.stream.Stream;

/** The accounts of one simulation: one for each position, and the totals. */
final class Ledger {
  final Account liabilities = new Account();
  final Account hedges = new Account();
  final Account total = new Account();

  private final List<Position> positions;
  private final List<Account> accounts;
  private final List<Account> indexes;

  Ledger(List<Position> positions) {
    this.positions = positions;
    accounts = Stream.generate(Account::new).limit(positions.size()).toList();
    indexes = Stream.generate(Account::new).limit(positions.size()).toList();
  }

  Account of(int position) {
    return accounts.get(position);
  }

  /** Holds the floating index of a position that has a fixed leg. Its mean is the fair rate. */
  Account indexOf(int position) {
    return indexes.get(position);
  }

  void openBlock(int paths) {
    Stream.of(accounts, indexes, List.of(liabilities, hedges, total))
        .flatMap(List::stream)
        .forEach(account -> account.openBlock(paths));
  }

  void closeBlock() {
    for (int position = 0; position < accounts.size(); position++) {
      of(position).closeBlock(side(position), total);
      indexOf(position).closeBlock();
    }
    List.of(liabilities, hedges, total).forEach(account -> account.closeBlock());
  }

  void close() {
    for (int position = 0; position < accounts.size(); position++) {
      side(position).addCashFlowsOf(of(position));
      total.addCashFlowsOf(of(position));
    }
  }

  private Account side(int position) {
    return positions.get(position).product().isHedge() ? hedges : liabilities;
  }
}
