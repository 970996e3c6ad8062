/** Holds a stored model against later rows: alarms, changes and forecasts. */
package hammerspark.estimators.watch;
