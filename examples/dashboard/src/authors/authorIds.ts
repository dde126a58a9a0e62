export const authorIds = ['austen', 'shelley', 'dickens', 'eliot', 'verne', 'wells']
