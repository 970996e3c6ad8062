/** Internal: the marginal likelihood of the KOP model, its minimiser and its error bars. */
package hammerspark.estimators.evidence;
