"""The least-squares exercise, and the published hepatitis A and rubella fits."""
