/** Internal: dense algebra, filters and optimisers. Only this package touches netlib and Breeze. */
package hammerspark.estimators.numerics;
