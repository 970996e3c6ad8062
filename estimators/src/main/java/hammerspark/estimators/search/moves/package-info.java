/** Internal: one small class for each kind of neighbour that the search may step to. */
package hammerspark.estimators.search.moves;
