package org.eclipse.kura.configuration;

/** Stands in for Kura's marker interface of this name. */
public interface ConfigurableComponent {}
