/** Genotypes from PLINK and VCF, read at two bits a call, and regions of a genome as sets. */
@NullMarked
package io.widestat.engine.internal.input.genotypes;

import org.jspecify.annotations.NullMarked;
