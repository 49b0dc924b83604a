package dev.ridgelet.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.estimator.EstimationException;
import dev.ridgelet.portfolio.Backtest;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.MarketData;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.ReportArchive;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.ridgelet");

    private static final String[] SCHEMAS = {"dev.ridgelet.events..", "dev.ridgelet.serde.."};

    /** By exclusion, so that a new package is held to the core's rules until it is placed elsewhere. */
    private static final DescribedPredicate<JavaClass> CORE = resideOutsideOfPackages(SCHEMAS)
            .and(resideOutsideOfPackages("dev.ridgelet.app.."))
            .and(resideInAPackage("dev.ridgelet.."));

    /** What release 0.3.0 promised, and only passes calls on to an internal class. */
    private static final DescribedPredicate<JavaClass> FRONTS = nameMatching(
                    "dev\\.ridgelet\\.(market\\.(ClosedDay|ClosingPrice|DayArchive|DayCloser|DayReturns|Lineage|MarketClock"
                            + "|MarketHistory|MarketUpdate|MarketView|Retraction)|portfolio\\.(Bookkeeper|Controls|DueRebalance"
                            + "|Portfolio|RebalanceArchive|RebalanceRecord|SharedWindows|Step))(\\$.*)?")
            .forSubtype();

    /** The ways in. All else in the two packages is a value, which the internal packages take and give. */
    private static final DescribedPredicate<JavaClass> DOORS = FRONTS.or(
            belongToAnyOf(Backtest.class, MarketData.class, Rebalance.class, Limits.class, ReportArchive.class));

    @Test
    void frontsAreKeptOnlyForUsersPrograms() {
        noClasses().that(not(FRONTS)).should().dependOnClassesThat(FRONTS).check(CLASSES);
    }

    @Test
    void coreKnowsNoKafkaAvroFilesOrApplication() {
        noClasses()
                .that(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache..",
                        "java.io..",
                        "java.nio.file..",
                        "java.net..",
                        "dev.ridgelet.events..",
                        "dev.ridgelet.serde..",
                        "dev.ridgelet.app..")
                .check(CLASSES);
    }

    @Test
    void coreNeverReadsAClock() {
        noClasses()
                .that(CORE)
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "reads a clock",
                        access -> Set.of("now", "currentTimeMillis", "nanoTime").contains(access.getName())))
                .check(CLASSES);
    }

    @Test
    void schemasNeedOnlyAvroAndKafkasClients() {
        noClasses()
                .that()
                .resideInAnyPackage(SCHEMAS)
                .should()
                .dependOnClassesThat(CORE.or(resideInAnyPackage("dev.ridgelet.app..", "org.apache.kafka.streams..")))
                .check(CLASSES);
    }

    /** The estimator's internals throw its public exception and fill in its public diagnostics. The doors call the
     * internals behind them, and all the core knows an instrument. Nothing else points back. */
    @Test
    void packagesDependOneWay() {
        slices().matching("dev.ridgelet.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        resideInAPackage("dev.ridgelet.estimator.internal.."),
                        belongToAnyOf(EstimationException.class, Diagnostics.class))
                .ignoreDependency(
                        DOORS,
                        resideInAnyPackage("dev.ridgelet.market.internal..", "dev.ridgelet.portfolio.internal.."))
                .ignoreDependency(resideInAPackage("dev.ridgelet.estimator"), belongToAnyOf(Instrument.class))
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "dev.ridgelet, internal estimator market portfolio",
        "dev.ridgelet.estimator.internal, linalg risk solver methods",
        "dev.ridgelet.market.internal, table history pricing closing feed",
        "dev.ridgelet.portfolio.internal, names calendar risk book limits rebalance engine controls",
        "dev.ridgelet.app.files, source cell sheet layout series",
        "dev.ridgelet.app, events kafka topology service"
    })
    void noLayerKnowsALaterOne(String parent, String layers) {
        String[] packages = Stream.of(layers.split(" ", -1))
                .map(layer -> parent + "." + layer + "..")
                .toArray(String[]::new);
        for (int k = 0; k + 1 < packages.length; k++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages[k])
                    .should()
                    .dependOnClassesThat(resideInAnyPackage(Arrays.copyOfRange(packages, k + 1, packages.length))
                            .and(not(belongToAnyOf(Instrument.class))))
                    .check(CLASSES);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "dev.ridgelet.estimator.internal.., dev.ridgelet.estimator..",
        "dev.ridgelet.portfolio.internal.risk.., dev.ridgelet.portfolio..",
        "dev.ridgelet.market.internal.pricing.., dev.ridgelet.market.internal..",
        "dev.ridgelet.app.topology.store.., dev.ridgelet.app.topology..",
        "dev.ridgelet.app.files.series.., dev.ridgelet.app.files..",
        "dev.ridgelet.app.files.layout.., dev.ridgelet.app.files..",
        "dev.ridgelet.app.cli.., dev.ridgelet.app.cli..",
        "picocli.., dev.ridgelet.app.cli..",
        "kafka.server.., dev.ridgelet.app.broker.."
    })
    void packageIsKnownOnlyToItsOwner(String hidden, String owner) {
        noClasses()
                .that()
                .resideOutsideOfPackage(owner)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(hidden)
                .check(CLASSES);
    }
}
