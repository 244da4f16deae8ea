description: An illustration, on assumed data, of the joist floor in Magnusson and Pettersson's §5.
member: timber_joist
method: [fosm, auto]
