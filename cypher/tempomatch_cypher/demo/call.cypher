CALL tempomatch.matching.stream({relationshipType: 'DEMO_NEAR', gamma: 5})
