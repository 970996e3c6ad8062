/** Internal: prior covariances of the impulse response, each given by a factor K = L L'. */
package hammerspark.estimators.kernels;
