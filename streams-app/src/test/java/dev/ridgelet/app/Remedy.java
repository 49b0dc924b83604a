package dev.ridgelet.app;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a test that does what the runbook's entry of this name tells an operator to do. Every entry must have one. */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.SOURCE)
public @interface Remedy {
    String[] value();
}
