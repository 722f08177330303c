package dev.halley.app.internal;

import dev.halley.app.internal.embedded.FolderLock;
import dev.halley.schemas.internal.Causes;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.ClusterException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.rocksdb.NativeLibraryLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder in which one process caches the state of its topologies. */
final class StateFolder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);

  private final Path path;
  private final FolderLock lock;

  private StateFolder(Path path, FolderLock lock) {
    this.path = path;
    this.lock = lock;
  }

  /**
   * The first of the cluster's folders that no other process has. Each cluster has its own, since
   * Kafka Streams would take another cluster's cache for good state.
   */
  static StateFolder claim(Path dataDir, Cluster cluster) {
    Path parent = dataDir.resolve("state").resolve(clusterId(cluster).replaceAll("[^\\w-]", "_"));
    try {
      for (int number = 1; ; number++) {
        Path path = parent.resolve(Integer.toString(number)).toAbsolutePath();
        Optional<FolderLock> lock = FolderLock.tryAcquire(path);
        if (lock.isPresent()) {
          loadRocksDb(path);
          return new StateFolder(path.resolve("streams"), lock.get());
        }
      }
    } catch (IOException e) {
      throw new ClusterException(
          "cannot keep state in " + parent + " (" + Causes.describe(e) + ")", e);
    }
  }

  private static String clusterId(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      return admin.describeCluster().clusterId().get();
    } catch (ExecutionException e) {
      throw new ClusterException(
          "Kafka does not give its cluster id (" + Causes.describe(e) + ")", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while asking for the cluster id", e);
    }
  }

  /** Left to itself, RocksDB unpacks 15 MB under a new temporary name, which every kill leaves. */
  private static void loadRocksDb(Path folder) {
    try {
      NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      LOG.info(
          "RocksDB does not load from {} ({}), so it will use the temporary folder",
          folder,
          Causes.describe(e));
    }
  }

  Path path() {
    return path;
  }

  @Override
  public void close() {
    lock.close();
  }
}
