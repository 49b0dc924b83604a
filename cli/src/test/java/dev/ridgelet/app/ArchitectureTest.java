package dev.ridgelet.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ridgelet");
    private static final String[] CORE = {
        "dev.ridgelet.estimator",
        "dev.ridgelet.market",
        "dev.ridgelet.portfolio",
        "dev.ridgelet.simulation",
        "dev.ridgelet.internal"
    };

    @Test
    void coreKnowsNoKafkaAvroFilesOrApplication() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache..",
                        "java.io..",
                        "java.nio.file..",
                        "java.net..",
                        "dev.ridgelet.events",
                        "dev.ridgelet.serde",
                        "dev.ridgelet.app..")
                .check(CLASSES);
    }

    @Test
    void coreNeverReadsAClock() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .callMethodWhere(com.tngtech.archunit.base.DescribedPredicate.describe(
                        "reads a clock",
                        call -> Set.of("now", "currentTimeMillis", "nanoTime").contains(call.getName())))
                .check(CLASSES);
    }

    @Test
    void schemasNeedOnlyAvroAndKafkasClients() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.ridgelet.events", "dev.ridgelet.serde")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        Stream.concat(Stream.of(CORE), Stream.of("dev.ridgelet.app..", "org.apache.kafka.streams.."))
                                .toArray(String[]::new))
                .check(CLASSES);
    }

    @Test
    void packagesDependOneWay() {
        slices().matching("dev.ridgelet.(**)").should().beFreeOfCycles().check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("dev.ridgelet.estimator")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.ridgelet.market", "dev.ridgelet.portfolio")
                .check(CLASSES);
    }

    @Test
    void onlyCommandsKnowTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.ridgelet.app.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "dev.ridgelet.app.cli")
                .check(CLASSES);
    }
}
